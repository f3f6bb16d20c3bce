% Included twice, and read once: a second definition of the constant would be an error.
#const shades = 2.
#include "deeper/names.lp".
shade(1..shades).
