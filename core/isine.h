/* Arduino looks for a library's headers at its root. */
#include "include/isine.h"
