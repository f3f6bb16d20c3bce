// This file only keeps the go command out of node_modules, where some packages carry Go files.
module page

go 1.24
