/* SDIF: big-endian frames of matrices, of which 1TRC and RBEP hold partials. Some writers get the
 * size of a frame wrong, so this walks the matrices instead. */
#include <math.h>
#include <string.h>

#include "api/readers/rows.h"
#include "api/readers/track_files.h"

enum { FILE_HEADER = 16, FRAME_HEADER = 24, MATRIX_HEADER = 16, PADDING = 8, MAX_STREAMS = 64 };
enum column { ID, HERTZ, AMPLITUDE, RADIANS, BANDWIDTH, TIME_OFFSET, COLUMNS };

struct sdif {
    struct task *task;
    const uint8_t *data;
    size_t size;
    size_t at;
    struct rows rows;
    bool has_bandwidth;
    struct stream {
        uint32_t id;
        uint32_t frames;
    } streams[MAX_STREAMS];
    size_t stream_count;
};

struct frame {
    double seconds;
    uint32_t stream_id;
    struct stream *stream; /* once it is known to hold partials */
};

struct matrix {
    bool is_rbep;
    size_t width; /* of a value, in bytes */
    uint32_t rows;
    uint32_t columns;
};

static uint64_t unsigned_at(const struct sdif *sdif, size_t offset, size_t width)
{
    uint64_t value = 0;
    for (size_t i = 0; i < width; i++)
        value = value << 8 | sdif->data[offset + i];
    return value;
}

static uint32_t word_at(const struct sdif *sdif, size_t offset)
{
    return (uint32_t)unsigned_at(sdif, offset, sizeof(uint32_t));
}

static double float_at(const struct sdif *sdif, size_t offset, size_t width)
{
    union {
        uint64_t bits;
        double value;
    } wide = {unsigned_at(sdif, offset, width)};
    union {
        uint32_t bits;
        float value;
    } narrow = {(uint32_t)wide.bits};
    return width == sizeof(float) ? (double)narrow.value : wide.value;
}

static bool refuse(const struct sdif *sdif, const char *reason)
{
    return fail(sdif->task, NULL, "byte %zu: %s", sdif->at, reason);
}

static bool need(const struct sdif *sdif, double bytes, const char *what)
{
    return bytes <= (double)(sdif->size - sdif->at) ||
           fail(sdif->task, NULL,
                "byte %zu: the file ends at byte %zu, inside %s; it may be cut short", sdif->at,
                sdif->size, what);
}

/* Whether a header starts here: four printable characters. */
static bool check_signature(const struct sdif *sdif)
{
    for (size_t i = 0; i < 4; i++)
        if (sdif->data[sdif->at + i] < ' ' || sdif->data[sdif->at + i] > '~')
            return refuse(sdif, "expected the signature of an SDIF frame or matrix");
    return true;
}

static bool has_signature(const struct sdif *sdif, const char *signature)
{
    return memcmp(sdif->data + sdif->at, signature, 4) == 0;
}

/* Each stream numbers its partials and its frames for itself. */
static bool join_stream(struct sdif *sdif, struct frame *frame)
{
    if (frame->stream)
        return true;
    size_t i = 0;
    while (i < sdif->stream_count && sdif->streams[i].id != frame->stream_id)
        i++;
    if (i == MAX_STREAMS)
        return refuse(sdif, "there are more than 64 streams of partials");
    if (i == sdif->stream_count)
        sdif->streams[sdif->stream_count++] = (struct stream){frame->stream_id, 0};
    frame->stream = &sdif->streams[i];
    frame->stream->frames++;
    return true;
}

static bool read_row(struct sdif *sdif, const struct frame *frame, const struct matrix *matrix)
{
    double values[COLUMNS] = {[AMPLITUDE] = 1};
    size_t known = matrix->is_rbep ? COLUMNS : RADIANS + 1;
    for (size_t i = 0; i < matrix->columns && i < known; i++)
        values[i] = float_at(sdif, sdif->at + i * matrix->width, matrix->width);
    if (!(values[ID] >= 0 && values[ID] <= UINT32_MAX && values[ID] == floor(values[ID])))
        return refuse(sdif, "the index of a partial must be a whole number, 0 or more");
    sdif->has_bandwidth |= values[BANDWIDTH] != 0;

    bool has_phase = matrix->columns > RADIANS;
    struct row row = {
        .id = (uint64_t)frame->stream_id << 32 | (uint32_t)values[ID],
        .frame = frame->stream->frames,
        .bridges_gaps = matrix->is_rbep,
        .offset = sdif->at,
        /* The phase is a cosine's, a quarter turn ahead of the sine's. */
        .point = {frame->seconds + values[TIME_OFFSET], values[HERTZ], values[AMPLITUDE],
                  has_phase ? values[RADIANS] / (2 * M_PI) + 0.25 : 0, has_phase},
    };
    sdif->at += matrix->columns * matrix->width;
    return rows_add(sdif->task, &sdif->rows, &row);
}

static bool read_rows(struct sdif *sdif, struct frame *frame, const struct matrix *matrix)
{
    if (!join_stream(sdif, frame))
        return false;
    for (uint32_t i = 0; i < matrix->rows; i++)
        if (!read_row(sdif, frame, matrix))
            return false;
    return true;
}

static bool read_matrix(struct sdif *sdif, struct frame *frame)
{
    if (!need(sdif, MATRIX_HEADER, "the header of a matrix") || !check_signature(sdif))
        return false;
    uint32_t type = word_at(sdif, sdif->at + 4);
    struct matrix matrix = {has_signature(sdif, "RBEP"), type & 0xFF, word_at(sdif, sdif->at + 8),
                            word_at(sdif, sdif->at + 12)};
    bool holds_partials = matrix.is_rbep || has_signature(sdif, "1TRC");
    if (holds_partials && matrix.rows > 0 && type != sizeof(float) && type != sizeof(double))
        return refuse(sdif, "partials must be stored as 32-bit or 64-bit floats");
    if (holds_partials && matrix.rows > 0 && matrix.columns <= HERTZ)
        return refuse(sdif, "a partial needs at least an index and a frequency");

    double bytes = (double)matrix.rows * matrix.columns * (double)matrix.width;
    bytes = MATRIX_HEADER + ceil(bytes / PADDING) * PADDING;
    if (!need(sdif, bytes, "a matrix"))
        return false;
    size_t end = sdif->at + (size_t)bytes;
    sdif->at += MATRIX_HEADER;
    if (holds_partials && !read_rows(sdif, frame, &matrix))
        return false;
    sdif->at = end;
    return true;
}

static bool read_frame(struct sdif *sdif)
{
    if (!need(sdif, FRAME_HEADER, "the header of a frame") || !check_signature(sdif))
        return false;
    struct frame frame = {float_at(sdif, sdif->at + 8, sizeof(double)),
                          word_at(sdif, sdif->at + 16), NULL};
    /* A frame of partials counts even with no matrix in it: every partial has ended. */
    if (has_signature(sdif, "1TRC") && !join_stream(sdif, &frame))
        return false;
    uint32_t matrices = word_at(sdif, sdif->at + 20);
    sdif->at += FRAME_HEADER;
    for (uint32_t i = 0; i < matrices; i++)
        if (!read_matrix(sdif, &frame))
            return false;
    return true;
}

bool read_sdif(struct points *points, struct track_file *file)
{
    struct sdif sdif = {points->task, (const uint8_t *)file->bytes.data, file->bytes.size, .at = 0};
    /* The header always has zeros in it, and curl -d drops them. */
    if (!memchr(sdif.data, 0, sdif.size < FILE_HEADER ? sdif.size : FILE_HEADER))
        return refuse(&sdif,
                      "the file ends early or has lost bytes; with curl, send it by --data-binary");
    if (!need(&sdif, FILE_HEADER, "the SDIF header"))
        return false;
    sdif.at = FILE_HEADER;
    while (sdif.at < sdif.size)
        if (!read_frame(&sdif))
            return false;
    if (sdif.rows.count == 0)
        return refuse(&sdif, "the file ends without any partials; only 1TRC and RBEP are read");
    if (sdif.has_bandwidth)
        notify(sdif.task,
               "the noise bandwidth of RBEP partials is ignored; they play as pure sines");
    return rows_to_points(&sdif.rows, NULL, points);
}
