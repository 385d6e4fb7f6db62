package numbering

import (
	"encoding/json"
	"testing"
)

func TestClassesTravelByName(t *testing.T) {
	type pair struct {
		One  Class
		Many Classes
	}
	const text = `{"One":"shared_cost","Many":"premium international"}`
	want := pair{SharedCost, ClassesOf(International, Premium)}

	if got, err := json.Marshal(want); err != nil || string(got) != text {
		t.Errorf("marshalled as %s, %v", got, err)
	}
	var got pair
	if err := json.Unmarshal([]byte(text), &got); err != nil || got != want {
		t.Errorf("unmarshalled as %v, %v", got, err)
	}
	if err := json.Unmarshal([]byte(`{"Many":"premium dear"}`), &got); err == nil {
		t.Error("a class that does not exist was accepted")
	}
}
