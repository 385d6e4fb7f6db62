package mmi

// Grammar is the shape of one function's codes.
type Grammar struct {
	// Digits is the service code, unless the site moves it.
	Digits string
	Forms  map[Action]Arity
	// Prefix means that a number to call follows the code.
	Prefix bool
}

// Arity is how many fields an action takes.
type Arity struct{ Least, Most int }
