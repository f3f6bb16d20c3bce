#include "nowhere.lp".   % error: nowhere.lp
