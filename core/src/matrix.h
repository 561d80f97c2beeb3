/* Small dense linear algebra on matrices packed by rows. A result never shares memory with an
 * operand, unless the function says that it works in place. */
#ifndef IADP_MATRIX_H
#define IADP_MATRIX_H

#include <stdbool.h>
#include <stddef.h>

/* C (rows x cols) = A (rows x inner) B (inner x cols) */
void iadp_matrix_multiply(size_t rows, size_t inner, size_t cols, const double *A, const double *B,
                          double *C);

/* T (cols x rows) = A' */
void iadp_matrix_transpose(size_t rows, size_t cols, const double *A, double *T);

void iadp_matrix_identity(size_t n, double *A);

/* Solves A X = B in place, by elimination with row pivoting: A (rows x n) is destroyed, and the
 * first n rows of B (rows x cols) become X. With more rows than n, the equations must agree.
 * Returns ln |det A|, which is not finite if A is singular. */
double iadp_matrix_solve(size_t rows, size_t n, size_t cols, double *A, double *B);

/* Replaces the lower triangle of A with L, where A = L L'. False unless A is positive definite. */
bool iadp_cholesky(size_t n, double *A);

/* Solves L L' x = b in place. */
void iadp_cholesky_solve(size_t n, const double *L, double *b);

/* Makes the rows `a` and `b` orthogonal by a plane rotation, and returns false if they already
 * were. Repeated over all pairs of a matrix's rows (one-sided Jacobi), it leaves their lengths as
 * the singular values, with even the smallest accurate. */
bool iadp_orthogonalise(size_t length, double *a, double *b);

/* These three do not depend on the units of the rows and columns. */
bool iadp_matrix_is_symmetric(size_t n, const double *A);
bool iadp_matrix_is_semidefinite(size_t n, const double *A); /* n <= IADP_MAX_STATES */
bool iadp_matrix_has_full_column_rank(size_t n, size_t m, const double *A); /* an input matrix */

#endif
