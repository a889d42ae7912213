#include "server/http/clients.h"

#include <linux/sockios.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

#include "server/system.h"

void clients_add(struct clients *clients, struct client *client, uint32_t limit)
{
    pthread_mutex_lock(&clients->mutex);
    LIST_INSERT_HEAD(&clients->all, client, link);
    client->is_surplus = clients->admitted >= limit;
    clients->admitted += !client->is_surplus;
    pthread_mutex_unlock(&clients->mutex);
}

void clients_remove(struct clients *clients, struct client *client)
{
    pthread_mutex_lock(&clients->mutex);
    LIST_REMOVE(client, link);
    clients->admitted -= !client->is_surplus;
    pthread_mutex_unlock(&clients->mutex);
}

void clients_enforce_deadlines(struct clients *clients)
{
    double time = now();
    pthread_mutex_lock(&clients->mutex);
    for (struct client *client = LIST_FIRST(&clients->all); client;
         client = LIST_NEXT(client, link)) {
        if (time > client->deadline) {
            client->is_late = true;
            shutdown(client->socket, SHUT_RDWR);
        }
    }
    pthread_mutex_unlock(&clients->mutex);
}

static bool has_unsent_bytes(const struct client *client)
{
    int bytes = 0;
    return ioctl(client->socket, SIOCOUTQ, &bytes) == 0 && bytes > 0;
}

bool clients_are_busy(struct clients *clients)
{
    pthread_mutex_lock(&clients->mutex);
    struct client *client = LIST_FIRST(&clients->all);
    while (client && !client->has_request && !has_unsent_bytes(client))
        client = LIST_NEXT(client, link);
    pthread_mutex_unlock(&clients->mutex);
    return client != NULL;
}
