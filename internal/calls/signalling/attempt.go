package signalling

import (
	"encoding/base64"
	"encoding/json"

	"telefonista/internal/telephony"
)

// Pack turns an attempt into a word that any dialplan can carry as a variable.
func Pack(attempt telephony.Attempt) string {
	encoded, _ := json.Marshal(attempt) // it has no field that can fail
	return base64.RawURLEncoding.EncodeToString(encoded)
}

// Unpack returns nil for anything that Pack did not make. The word must come
// from a place that no caller can write to.
func Unpack(word string) *telephony.Attempt {
	var attempt telephony.Attempt
	encoded, err := base64.RawURLEncoding.DecodeString(word)
	if err != nil || json.Unmarshal(encoded, &attempt) != nil {
		return nil
	}
	return &attempt
}
