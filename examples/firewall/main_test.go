package main

func Example() {
	main()
	// Output: [exposed(api) exposed(database) exposed(web)]
}
