package notice

// Diverted tells a caller that the call was diverted.
var Diverted = Plain("diverted", "CHAMADA REENCAMINHADA", "CALL FORWARDED")

// DivertedTo is Diverted with the number that the call goes to.
func DivertedTo(number string) Notice {
	if number == "" {
		return Diverted
	}
	return Diverted.To(number)
}
