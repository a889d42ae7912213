/* The container of SDIF: big-endian frames of matrices. Some writers get the size of a frame wrong,
 * so this walks the matrices instead. */
#ifndef API_READERS_TRACKS_SDIF_MATRICES_H
#define API_READERS_TRACKS_SDIF_MATRICES_H

#include "api/base/bytes.h"

enum { SIGNATURE_SIZE = 5 };

struct sdif_frame {
    char signature[SIGNATURE_SIZE];
    uint32_t number; /* in the file, from 1 */
    uint32_t stream;
    double seconds;
};

enum sdif_type { SDIF_FLOAT, SDIF_INTEGER, SDIF_OTHER };

struct sdif_matrix {
    char signature[SIGNATURE_SIZE];
    size_t header; /* these two are offsets in the file */
    size_t data;
    enum sdif_type type;
    size_t width; /* of a value, in bytes */
    uint32_t rows;
    uint32_t columns;
};

struct sdif {
    struct task *task;
    struct bytes file;
    struct sdif_frame frame;
    struct sdif_matrix matrix;

    /* Private. */
    size_t at;
    uint32_t matrices_left;
};

bool sdif_open(struct task *task, struct bytes file, struct sdif *sdif);

/* Moves to the next matrix. Each frame starts with an empty one of its own signature, so that a
 * frame with no matrices is seen too. False at the end of the file, or if the task has failed. */
bool sdif_next(struct sdif *sdif);

/* Where a row of the matrix starts in the file. */
size_t sdif_offset(const struct sdif *sdif, uint32_t row);

/* For a matrix of floats or integers. Integers are read as unsigned. */
double sdif_value(const struct sdif *sdif, uint32_t row, uint32_t column);

/* Always false. */
bool sdif_refuse(const struct sdif *sdif, size_t offset, const char *reason);

#endif
