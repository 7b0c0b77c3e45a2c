/* Sparse matrices: assembly, rank, exact kernel and export. */

#include "check.h"

enum { ROWS = 40, COLUMNS = 46, ENTRIES = 3 * ROWS };

static sheafstab_field *field_of(uint64_t characteristic) {
    sheafstab_field *field;
    OK(sheafstab_field_new(characteristic, &field));
    return field;
}

static uint64_t rank_of(const sheafstab_matrix *matrix) {
    uint64_t rank;
    OK(sheafstab_matrix_rank(matrix, NULL, &rank));
    return rank;
}

/* Row i is 1 in column i and has two entries further right, so the rank is ROWS over every field. */
static void kernel_is_killed(uint64_t p) {
    uint64_t rows[ENTRIES], columns[ENTRIES], state = 1;
    int64_t values[ENTRIES];
    for (int i = 0; i < ENTRIES; i++) {
        state = state * 6364136223846793005u + 1442695040888963407u;
        rows[i] = i / 3;
        columns[i] = i % 3 ? rows[i] + 1 + (state >> 33) % (COLUMNS - 1 - rows[i]) : rows[i];
        values[i] = i % 3 ? (int64_t)(state >> 60) % 5 - 2 : 1;
    }
    sheafstab_field *field = field_of(p);
    sheafstab_matrix *matrix, *kernel;
    OK(sheafstab_matrix_from_integers(field, ROWS, COLUMNS, ENTRIES, rows, columns, values, NULL, &matrix));
    CHECK(rank_of(matrix) == ROWS);
    OK((p ? sheafstab_matrix_kernel : sheafstab_matrix_integer_kernel)(matrix, NULL, &kernel));

    uint64_t height, width, count, at[COLUMNS * COLUMNS], vector[COLUMNS * COLUMNS];
    int64_t entries[COLUMNS * COLUMNS];
    OK(sheafstab_matrix_size(kernel, &height, &width, &count));
    CHECK(height == COLUMNS && width == COLUMNS - ROWS && rank_of(kernel) == width);
    FAILS(sheafstab_matrix_to_integers(kernel, count - 1, at, vector, entries), SHEAFSTAB_INVALID_ARGUMENT, "room");
    OK(sheafstab_matrix_to_integers(kernel, count, at, vector, entries));
    __extension__ __int128 product[ROWS][COLUMNS - ROWS] = {{0}};
    for (int i = 0; i < ENTRIES; i++)
        for (uint64_t j = 0; j < count; j++)
            if (columns[i] == at[j]) product[rows[i]][vector[j]] += __extension__(__int128) values[i] * entries[j];
    for (int i = 0; i < ROWS; i++)
        for (int j = 0; j < COLUMNS - ROWS; j++) CHECK((p ? product[i][j] % p : product[i][j]) == 0);

    sheafstab_matrix_free(kernel);
    sheafstab_matrix_free(matrix);
    sheafstab_field_free(field);
}

static sheafstab_matrix *square(const sheafstab_field *field, const char *a, const char *b, const char *c,
                                const char *d) {
    const uint64_t rows[] = {0, 0, 1, 1}, columns[] = {0, 1, 0, 1};
    const char *values[] = {a, b, c, d};
    sheafstab_terms terms = {4, rows, columns, NULL, values};
    sheafstab_matrix *matrix;
    OK(sheafstab_matrix_from_terms(field, 2, 2, &terms, NULL, &matrix));
    return matrix;
}

static void long_numbers(void) {
    sheafstab_field *rationals = field_of(0);
    sheafstab_matrix *matrix = square(rationals, "1/3", "-100000000000000000000", "2/3", "-200000000000000000000");
    sheafstab_matrix *kernel;
    uint64_t bound, rows[2] = {7, 7}, columns[2];
    int64_t values[2];
    OK(sheafstab_matrix_rank_bound(matrix, NULL, &bound));
    CHECK(rank_of(matrix) == 1 && bound <= 1);
    OK(sheafstab_matrix_integer_kernel(matrix, NULL, &kernel));
    FAILS(sheafstab_matrix_to_integers(kernel, 2, rows, columns, values), SHEAFSTAB_UNSUPPORTED, "64-bit");
    CHECK(rows[0] == 7 && rows[1] == 7);

    sheafstab_terms terms;
    OK(sheafstab_matrix_terms(kernel, NULL, &terms));
    CHECK(terms.count == 2 && terms.rows[0] != terms.rows[1]);
    int sign = terms.coefficients[0][0] == '-';
    for (int i = 0; i < 2; i++)
        CHECK(strcmp(terms.coefficients[i] + sign, terms.rows[i] ? "1" : "300000000000000000000") == 0);
    sheafstab_matrix_free(kernel);
    sheafstab_matrix_free(matrix);
    sheafstab_field_free(rationals);
}

/* The determinant is the minimal polynomial. */
static void extension_field(uint64_t p, const char *minimal_polynomial, const char *corner) {
    sheafstab_field *field;
    uint64_t characteristic, degree;
    OK(sheafstab_field_extension(p, "a", minimal_polynomial, NULL, &field));
    OK(sheafstab_field_characteristic(field, &characteristic));
    OK(sheafstab_field_degree(field, &degree));
    CHECK(characteristic == p && degree == 2);
    sheafstab_matrix *singular = square(field, "a", "-1", corner, "a"), *regular = square(field, "a", "0", "1", "a");
    CHECK(rank_of(singular) == 1 && rank_of(regular) == 2);

    sheafstab_terms terms;
    sheafstab_matrix *copy;
    OK(sheafstab_matrix_terms(singular, NULL, &terms));
    OK(sheafstab_matrix_from_terms(field, 2, 2, &terms, NULL, &copy));
    CHECK(rank_of(copy) == 1);
    sheafstab_matrix_free(copy);
    sheafstab_matrix_free(singular);
    sheafstab_matrix_free(regular);
    sheafstab_field_free(field);
}

static void edges(void) {
    sheafstab_field *field = field_of(5), *untouched = field;
    sheafstab_matrix *matrix, *kernel;
    const uint64_t at[] = {1, 1};
    const int64_t values[] = {2, 3};
    uint64_t count;
    OK(sheafstab_matrix_from_integers(field, 2, 2, 2, at, at, values, NULL, &matrix));
    OK(sheafstab_matrix_size(matrix, NULL, NULL, &count));
    CHECK(count == 0 && rank_of(matrix) == 0);
    sheafstab_matrix_free(matrix);

    OK(sheafstab_matrix_from_integers(field, 0, 3, 0, NULL, NULL, NULL, NULL, &matrix));
    OK(sheafstab_matrix_kernel(matrix, NULL, &kernel));
    CHECK(rank_of(kernel) == 3);
    sheafstab_matrix_free(kernel);
    sheafstab_matrix_free(matrix);

    FAILS(sheafstab_matrix_from_integers(field, 1, 2, 2, at, at, values, NULL, &matrix), SHEAFSTAB_INVALID_ARGUMENT, "");
    FAILS(sheafstab_matrix_from_integers(field, 2, 2, UINT64_MAX / 4, at, at, values, NULL, &matrix),
          SHEAFSTAB_INVALID_ARGUMENT, "overflows");
    FAILS(sheafstab_matrix_from_integers(field, 1ull << 50, 1ull << 50, 2, at, at, values, NULL, &matrix),
          SHEAFSTAB_LIMIT, "memory limit");
    const char *bad[] = {"1", "1/5"};
    sheafstab_terms terms = {2, at, at, NULL, bad};
    CHECK(sheafstab_matrix_from_terms(field, 2, 2, &terms, NULL, &matrix) != SHEAFSTAB_OK);
    CHECK(strstr(sheafstab_error_message(), "term 1"));
    bad[1] = NULL;
    FAILS(sheafstab_matrix_from_terms(field, 2, 2, &terms, NULL, &matrix), SHEAFSTAB_INVALID_ARGUMENT, "null");
    FAILS(sheafstab_field_new(6, &field), SHEAFSTAB_BAD_FIELD, "not a prime");
    FAILS(sheafstab_field_extension(5, "a", "a^2+1", NULL, &field), SHEAFSTAB_BAD_FIELD, "reducible");
    CHECK(field == untouched);
    sheafstab_field_free(field);
}

int main(void) {
    const uint64_t characteristics[] = {0, 2, 3, 32003, 9223372036854775783u};
    for (size_t i = 0; i < COUNT(characteristics); i++) kernel_is_killed(characteristics[i]);
    long_numbers();
    extension_field(0, "a^2+1", "1");
    extension_field(2, "a^2+a+1", "a+1");
    edges();
    return 0;
}
