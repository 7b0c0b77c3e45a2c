/* Usage: triplets PRIME FILE
 *
 * Reads a matrix in SMS format and prints as JSON its rank, and the time that the C API takes to
 * assemble it from triplets and to eliminate.
 */
#include <inttypes.h>
#include <sheafstab.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static void require(int holds, const char *message) {
    if (holds) return;
    fprintf(stderr, "%s\n", message);
    exit(1);
}

static void check(int32_t status) { require(status == 0, sheafstab_error_message()); }

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int arguments_count, char **arguments) {
    require(arguments_count == 3, "usage: triplets PRIME FILE");
    FILE *file = fopen(arguments[2], "r");
    uint64_t rows, columns, count = 0, capacity = 0, *row = NULL, *column = NULL, i, j, rank;
    int64_t *value = NULL, entry;
    require(file && fscanf(file, "%" SCNu64 " %" SCNu64 " M", &rows, &columns) == 2, "cannot read the matrix");
    while (fscanf(file, "%" SCNu64 " %" SCNu64 " %" SCNd64, &i, &j, &entry) == 3 && i > 0) {
        if (count == capacity) {
            capacity = 2 * capacity + 1024;
            row = realloc(row, capacity * sizeof *row);
            column = realloc(column, capacity * sizeof *column);
            value = realloc(value, capacity * sizeof *value);
            require(row && column && value, "out of memory");
        }
        row[count] = i - 1;
        column[count] = j - 1;
        value[count++] = entry;
    }

    sheafstab_field *field;
    sheafstab_matrix *matrix;
    double start = now();
    check(sheafstab_field_new(strtoull(arguments[1], NULL, 10), &field));
    check(sheafstab_matrix_from_integers(field, rows, columns, count, row, column, value, NULL, &matrix));
    check(sheafstab_matrix_rank(matrix, NULL, &rank));
    printf("{\"rank\": %" PRIu64 ", \"seconds\": %f}\n", rank, now() - start);
    sheafstab_matrix_free(matrix);
    sheafstab_field_free(field);
    return 0;
}
