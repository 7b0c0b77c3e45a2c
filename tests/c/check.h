/* Assertions and fixtures shared by the C clients. */

#ifndef CHECK_H
#define CHECK_H

#define _GNU_SOURCE
#include <sheafstab.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

#define CHECK(condition) check((condition), #condition, __FILE__, __LINE__)
#define OK(call) expect((call), SHEAFSTAB_OK, "", #call, __FILE__, __LINE__)
/* The call fails with this status, and its message holds these words. */
#define FAILS(call, status, words) expect((call), (status), (words), #call, __FILE__, __LINE__)

static inline void check(bool holds, const char *what, const char *file, int line) {
    if (holds) return;
    fprintf(stderr, "%s:%d: %s is false\n", file, line, what);
    exit(1);
}

static inline void expect(int32_t got, int32_t wanted, const char *words, const char *call, const char *file,
                          int line) {
    if (got == wanted && strstr(sheafstab_error_message(), words)) return;
    fprintf(stderr, "%s:%d: %s gave %s (%s), not %s (%s)\n", file, line, call, sheafstab_status_name(got),
            sheafstab_error_message(), sheafstab_status_name(wanted), words);
    exit(1);
}

/* Whether a string from the library is this text. Frees the string. */
static inline bool is_text(char *string, const char *text) {
    bool same = strcmp(string, text) == 0;
    if (!same) fprintf(stderr, "the text is %s\n", string);
    sheafstab_string_free(string);
    return same;
}

/* Whether a bundle has this rank and degree. Frees the bundle. */
static inline bool has_type(sheafstab_bundle *bundle, uint64_t rank, int64_t degree) {
    uint64_t own_rank;
    int64_t own_degree;
    OK(sheafstab_bundle_rank(bundle, &own_rank));
    OK(sheafstab_bundle_degree(bundle, &own_degree));
    sheafstab_bundle_free(bundle);
    return own_rank == rank && own_degree == degree;
}

/* Whether a map has this shape. Frees the map. */
static inline bool has_shape(sheafstab_map *map, uint64_t rows, uint64_t columns) {
    uint64_t own_rows, own_columns;
    OK(sheafstab_map_size(map, &own_rows, &own_columns));
    sheafstab_map_free(map);
    return own_rows == rows && own_columns == columns;
}

#define PLANE(characteristic, equation, forms)                                                            \
    "{\"characteristic\": " #characteristic ", \"variables\": [\"x\", \"y\", \"z\"], \"relations\": \"" \
    equation "\", \"matrix\": \"{{" forms "}}\"}"

/* From the paper: rank 2, with pieces of degree -15 and -17. */
#define UNSTABLE PLANE(0, "x^4+y^3*z+z^4", "x^3, y^3, z^2")
/* The cotangent bundle of the plane on a quartic: stable, of degree -12. */
#define STABLE PLANE(0, "x^4+y^4+z^4", "x, y, z")

static inline sheafstab_bundle *bundle_of(const char *problem) {
    sheafstab_bundle *bundle;
    OK(sheafstab_bundle_from_problem(problem, NULL, &bundle));
    return bundle;
}

#endif
