/* The web page's files, built into the program. */
#ifndef SERVER_ROUTES_PAGE_H
#define SERVER_ROUTES_PAGE_H

struct page_file {
    const char *path;
    const char *media_type;
    const char *text;
};

/* NULL if the page has no such file. */
const struct page_file *page_find(const char *path);

#endif
