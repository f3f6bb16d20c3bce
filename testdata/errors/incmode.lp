#include <incmode>.      % error: incmode
