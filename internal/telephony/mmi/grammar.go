package mmi

// Grammar is the shape of one function's codes.
type Grammar struct {
	// Digits is the service code, unless the site moves it.
	Digits string
	Forms  map[Action]Arity
	// Prefix means that a number to call follows the code.
	Prefix bool
	// NeedsHash codes are known only with their last #, so that a site's own *69 stays the site's.
	NeedsHash bool
	// Later codes came after sites had chosen theirs. So they are known only when
	// dialled, and give way to a code that a site has moved onto their digits.
	Later bool
}

// Arity is how many fields an action takes.
type Arity struct{ Least, Most int }
