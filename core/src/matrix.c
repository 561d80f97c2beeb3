#include "matrix.h"

#include "iadp/plant.h"
#include "numbers.h"

#include <float.h>

/* What rounding in a user's own arithmetic or printing may leave, relative to the entries. */
static const double ROUNDING = 1e-10;

void iadp_matrix_multiply(size_t rows, size_t inner, size_t cols, const double *A, const double *B,
                          double *C) {
    memset(C, 0, rows * cols * sizeof *C);
    for (size_t i = 0; i < rows; i++) {
        for (size_t k = 0; k < inner; k++) {
            iadp_add_scaled(cols, A[i * inner + k], &B[k * cols], &C[i * cols]);
        }
    }
}

void iadp_matrix_transpose(size_t rows, size_t cols, const double *A, double *T) {
    for (size_t i = 0; i < rows; i++) {
        for (size_t j = 0; j < cols; j++) {
            T[j * rows + i] = A[i * cols + j];
        }
    }
}

void iadp_matrix_identity(size_t n, double *A) {
    memset(A, 0, n * n * sizeof *A);
    for (size_t i = 0; i < n; i++) {
        A[i * n + i] = 1;
    }
}

static void swap_rows(size_t length, double *A, size_t a, size_t b) {
    for (size_t j = 0; a != b && j < length; j++) {
        double kept = A[a * length + j];
        A[a * length + j] = A[b * length + j];
        A[b * length + j] = kept;
    }
}

static void substitute_back(size_t n, size_t cols, const double *U, double *B) {
    for (size_t i = n; i-- > 0;) {
        for (size_t k = i + 1; k < n; k++) {
            iadp_add_scaled(cols, -U[i * n + k], &B[k * cols], &B[i * cols]);
        }
        for (size_t j = 0; j < cols; j++) {
            B[i * cols + j] /= U[i * n + i];
        }
    }
}

double iadp_matrix_solve(size_t rows, size_t n, size_t cols, double *A, double *B) {
    double log_determinant = 0;
    for (size_t k = 0; k < n; k++) {
        size_t pivot = k;
        for (size_t i = k + 1; i < rows; i++) {
            pivot = fabs(A[i * n + k]) > fabs(A[pivot * n + k]) ? i : pivot;
        }
        swap_rows(n, A, k, pivot);
        swap_rows(cols, B, k, pivot);
        log_determinant += log(fabs(A[k * n + k]));
        if (!isfinite(log_determinant)) {
            return log_determinant;
        }
        for (size_t i = k + 1; i < rows; i++) {
            double factor = -A[i * n + k] / A[k * n + k];
            iadp_add_scaled(n - k - 1, factor, &A[k * n + k + 1], &A[i * n + k + 1]);
            iadp_add_scaled(cols, factor, &B[k * cols], &B[i * cols]);
        }
    }
    substitute_back(n, cols, A, B);
    return log_determinant;
}

bool iadp_cholesky(size_t n, double *A) {
    for (size_t i = 0; i < n; i++) {
        double *row = &A[i * n];
        for (size_t j = 0; j < i; j++) {
            row[j] = (row[j] - iadp_dot(j, row, &A[j * n])) / A[j * n + j];
        }
        double pivot = row[i] - iadp_dot(i, row, row);
        if (!(pivot > 0) || isinf(pivot)) {
            return false;
        }
        row[i] = sqrt(pivot);
    }
    return true;
}

void iadp_cholesky_solve(size_t n, const double *L, double *b) {
    for (size_t i = 0; i < n; i++) {
        b[i] = (b[i] - iadp_dot(i, &L[i * n], b)) / L[i * n + i];
    }
    for (size_t i = n; i-- > 0;) {
        b[i] /= L[i * n + i];
        iadp_add_scaled(i, -b[i], &L[i * n], b);
    }
}

bool iadp_orthogonalise(size_t length, double *a, double *b) {
    double aa = 0;
    double bb = 0;
    double ab = 0;
    for (size_t i = 0; i < length; i++) {
        aa += a[i] * a[i];
        bb += b[i] * b[i];
        ab += a[i] * b[i];
    }
    if (!(fabs(ab) > (double)length * DBL_EPSILON * sqrt(aa) * sqrt(bb))) {
        return false;
    }
    double cotangent = (bb - aa) / (2 * ab);
    double tangent = copysign(1, cotangent) / (fabs(cotangent) + sqrt(1 + cotangent * cotangent));
    double cosine = 1 / sqrt(1 + tangent * tangent);
    double sine = cosine * tangent;
    for (size_t i = 0; i < length; i++) {
        double kept = a[i];
        a[i] = cosine * kept - sine * b[i];
        b[i] = sine * kept + cosine * b[i];
    }
    return true;
}

bool iadp_matrix_is_symmetric(size_t n, const double *A) {
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < i; j++) {
            double scale = sqrt(fabs(A[i * n + i])) * sqrt(fabs(A[j * n + j]));
            if (!(fabs(A[i * n + j] - A[j * n + i]) <= ROUNDING * scale)) {
                return false;
            }
        }
    }
    return true;
}

bool iadp_matrix_is_semidefinite(size_t n, const double *A) {
    double raised[IADP_MAX_STATES * IADP_MAX_STATES];
    memcpy(raised, A, n * n * sizeof *A);
    for (size_t i = 0; i < n; i++) {
        /* A row of zeros does no harm; any other needs its diagonal. */
        bool empty = true;
        for (size_t j = 0; j < n; j++) {
            empty &= A[i * n + j] == 0;
        }
        raised[i * n + i] = empty ? 1 : A[i * n + i] * (1 + ROUNDING);
    }
    return iadp_cholesky(n, raised);
}

/* Divides `count` entries, `stride` apart, by the largest of them. */
static void normalise(size_t count, size_t stride, double *values) {
    double largest = 0;
    for (size_t i = 0; i < count; i++) {
        largest = fmax(largest, fabs(values[i * stride]));
    }
    for (size_t i = 0; largest > 0 && i < count; i++) {
        values[i * stride] /= largest;
    }
}

bool iadp_matrix_has_full_column_rank(size_t n, size_t m, const double *A) {
    if (m > n) {
        return false;
    }
    double scaled[IADP_MAX_STATES * IADP_MAX_INPUTS];
    memcpy(scaled, A, n * m * sizeof *A);
    for (size_t i = 0; i < n; i++) {
        normalise(m, 1, &scaled[i * m]);
    }
    for (size_t j = 0; j < m; j++) {
        normalise(n, m, &scaled[j]);
    }
    double unused = 0;
    bool full = isfinite(iadp_matrix_solve(n, m, 0, scaled, &unused));
    for (size_t j = 0; full && j < m; j++) {
        full = fabs(scaled[j * m + j]) > ROUNDING;
    }
    return full;
}
