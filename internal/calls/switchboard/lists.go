package switchboard

import "slices"

func find[T any](items []*T, match func(*T) bool) *T {
	if i := slices.IndexFunc(items, match); i >= 0 {
		return items[i]
	}
	return nil
}

func first[T any](items []T) (item T, found bool) {
	if len(items) == 0 {
		return item, false
	}
	return items[0], true
}

// without returns a copy, so that it is safe inside a loop over items.
func without[T comparable](items []T, item T) []T {
	return slices.DeleteFunc(slices.Clone(items), func(other T) bool { return other == item })
}

func partition[T any](items []T, match func(T) bool) (matching, others []T) {
	for _, item := range items {
		if match(item) {
			matching = append(matching, item)
		} else {
			others = append(others, item)
		}
	}
	return matching, others
}
