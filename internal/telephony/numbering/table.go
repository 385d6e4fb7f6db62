package numbering

// table gives numbers their classes. No number is in two of its blocks.
type table []block

type block struct {
	numbers set
	classes Classes
}

// add gives a class to those of the numbers that have none yet.
func (t table) add(numbers set, class Class) table {
	return append(t, block{numbers.without(t.all()), ClassesOf(class)})
}

// override gives classes to the numbers in place of those that they had.
func (t table) override(numbers set, classes Classes) table {
	changed := table{{numbers, classes}}
	for _, b := range t {
		changed = append(changed, block{b.numbers.without(numbers), b.classes})
	}
	return changed
}

// classify returns no class for a number that is not in the table.
func (t table) classify(number string) Classes {
	for _, b := range t {
		if b.numbers.has(number) {
			return b.classes
		}
	}
	return 0
}

func (t table) all() set { return t.having(^Classes(0)) }

// having returns the numbers that have any of the classes.
func (t table) having(classes Classes) set {
	var numbers set
	for _, b := range t {
		if b.classes.Intersects(classes) {
			numbers = numbers.or(b.numbers)
		}
	}
	return numbers
}
