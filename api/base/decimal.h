/* Plain decimal numbers. */
#ifndef API_BASE_DECIMAL_H
#define API_BASE_DECIMAL_H

/* Reads [sign] digits [. digits] [exponent] to the nearest double, and returns what follows. NULL
 * if there is no number: unlike strtod() it takes no hexadecimal, NaN or leading space. */
const char *read_decimal(const char *text, double *number);

#endif
