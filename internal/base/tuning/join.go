package tuning

// Join is for relations, join orders and chains. Sizes are in rows, and costs in rows visited.
type Join struct {
	// LinearRows is the size up to which a relation needs no hash table.
	LinearRows int `tune:"8 draw 0..8"`
	// A table or index that is addressed directly may have DirectSlack slots for each row, and DirectFree in any case.
	DirectSlack int `tune:"8 draw 0..8"`
	DirectFree  int `tune:"256 draw 0..256"`
	Direct      Path
	// LongGroup is the length from which a growing group of an index gets an array of its own.
	LongGroup int `tune:"32 draw 1..32"`
	MovedOut  Path

	// DenseRows is the size from which a relation may swap its hash table for a matrix of bits.
	DenseRows int `tune:"2048 draw 1..32"`
	Dense     Path
	// A matrix is abandoned when it needs more than WordsPerTuple words for each tuple, and FreeWords besides.
	WordsPerTuple int `tune:"6 draw 1..6"`
	FreeWords     int `tune:"131072 draw 0..1024"`
	Abandoned     Path
	// BitRows is the size below which no relation is worth evaluating on rows of bits.
	BitRows int `tune:"256 draw 1..16"`
	// RowOverhead is the fixed cost of combining two rows of bits, in words.
	RowOverhead int `tune:"20 draw 0..20"`
	OnBits      Path

	// RadixRows is the size from which a radix sort beats comparisons.
	RadixRows int `tune:"512 draw 1..16"`
	Radix     Path
	// ComparedRows is the size of run below which comparing terms is cheaper than making keys.
	ComparedRows int `tune:"12 draw 2..12"`
	KeyedSort    Path

	// CheapPlan is the cost below which looking for a better order costs more than it saves.
	CheapPlan float64 `tune:"2000 draw 0..2000"`
	// A plan is made anew when a relation has grown by ReplanFactor, and by ReplanRows.
	ReplanFactor int `tune:"4 draw 1..4"`
	ReplanRows   int `tune:"32 draw 0..32"`
	Replanned    Path
	// NarrowFanout is the size of group from which two binary searches beat reading it all.
	NarrowFanout  float64 `tune:"16 draw 0..4"`
	Narrowed      Path
	NarrowedRange Path
	Unified       Path
	// A scan gets rivals if a row of it shares its key with Crowd others, and that is Skew times the average.
	// They are not asked about a SmallGroup.
	Crowd      float64 `tune:"32 draw 0..4"`
	Skew       float64 `tune:"3 draw 0..2"`
	SmallGroup int     `tune:"4 draw 0..2"`
	Rivalled   Path
	// A step that CutRows are expected to reach may get a cut, which starts with FreeLookups and keeps up to CutBindings.
	CutRows     float64 `tune:"64 draw 0..8"`
	FreeLookups int64   `tune:"4096 draw 2..64"`
	CutBindings int     `tune:"4194304 draw 4..64"`
	Cut         Path

	// BufferValues is the size of a full-grown buffer of head tuples.
	BufferValues int `tune:"8192 draw 1..64"`
	// SlicedCost is the estimated cost from which a run is cut into slices of about SliceCost.
	SlicedCost float64 `tune:"50000 draw 0..50"`
	SliceCost  float64 `tune:"10000 draw 1..50"`
	Sliced     Path
	Pivoted    Path
	Threaded   Path
	// FetchRows lookups are fetched into the cache at once, in an index of more than CachedValues.
	FetchRows    int `tune:"256 draw 1..8"`
	CachedValues int `tune:"65536 draw 0..16"`
	FetchedAhead Path

	// A recursion runs in blocks of about BlockRows if it starts from BlockedRows,
	// and its passing values span BlockedWords, too many for rows of bits.
	BlockedRows  int `tune:"2048 draw 1..8"`
	BlockedWords int `tune:"256 draw 0..2"`
	BlockRows    int `tune:"16384 draw 1..16"`
	InBlocks     Path
	// FewReaders is how many rules over a growing relation are woken without looking at its new rows.
	FewReaders int `tune:"16 draw 0..4"`
	WokenByKey Path
}
