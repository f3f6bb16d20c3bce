module github.com/aspjit/aspjit

go 1.24.0

require (
	github.com/antlr4-go/antlr/v4 v4.13.1
	github.com/crillab/gophersat v1.4.0
	github.com/urfave/cli/v2 v2.27.7
	golang.org/x/term v0.40.0
	golang.org/x/text v0.34.0
)

require (
	github.com/cpuguy83/go-md2man/v2 v2.0.7 // indirect
	github.com/russross/blackfriday/v2 v2.1.0 // indirect
	github.com/xrash/smetrics v0.0.0-20240521201337-686a1a2994c1 // indirect
	golang.org/x/exp v0.0.0-20240506185415-9bf2ced13842 // indirect
	golang.org/x/sys v0.41.0 // indirect
)
