name(red;blue).
