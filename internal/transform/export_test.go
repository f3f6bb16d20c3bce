package transform

// PassNames returns the names of all passes in their order.
func PassNames() (names []string) {
	for _, pass := range passes() {
		names = append(names, pass.Name)
	}
	return names
}
