#ifndef CLI_ATTRIBUTES_H
#define CLI_ATTRIBUTES_H

#include <stdbool.h>

/* Gives one open file the owner, group, permissions, ACL and extended attributes of another. False
 * if any of them cannot be given. */
bool copy_attributes(int from, int to);

#endif
