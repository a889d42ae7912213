#include "api/base/bytes.h"

#include <string.h>

char *bytes_room(struct task *task, enum lifetime lifetime, struct bytes *bytes, size_t more)
{
    char *data = task_grow(task, lifetime, bytes->data, bytes->size + more + 1, 1);
    if (!data)
        return NULL;
    bytes->data = data;
    return data + bytes->size;
}

bool bytes_append(struct task *task, enum lifetime lifetime, struct bytes *bytes, const void *data,
                  size_t size)
{
    char *room = bytes_room(task, lifetime, bytes, size);
    if (!room)
        return false;
    memcpy(room, data, size);
    room[size] = '\0';
    bytes->size += size;
    return true;
}
