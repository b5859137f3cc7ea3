/* Chooses the reader, by --format, the extension or the first bytes. The Python package, which has
 * only raw_read, defines read_any_container itself. */
#ifndef CLI_CONTAINERS_H
#define CLI_CONTAINERS_H

#include "readers/reader.h"

/* Whether --format takes this name. */
bool is_format_name(const char *name);

/* As a reader, but it opens rec->data too. */
reader read_any_container;

#endif
