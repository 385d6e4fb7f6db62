package notice

import "strconv"

var (
	sayForwardingOn = record("forwarding-on", "reencaminhamento ativo", "call forwarding is on")
	sayActivated    = record("activation-confirmed", "ativação confirmada", "activation confirmed")
	sayDeactivated  = record("deactivation-confirmed", "desativação confirmada", "deactivation confirmed")
	sayList         = record("list", "lista", "list")
	sayListOn       = record("list-on", "ativada", "is on")

	forwardingOn = show("R. ATIVO", "FWD ON")
	towards      = show(" PARA", " TO").say(record("to", "para", "to"))
)

// The answers to the forwarding codes.
var (
	ForwardingRegistered  = Accepted.saying(sayForwardingOn)
	ForwardingReactivated = Accepted.saying(sayActivated)
	ForwardingDeactivated = Deactivated.saying(sayDeactivated)
	ForwardingOff         = show("R. INATIVO", "FWD OFF").say(sayDeactivated)
)

// What the parties to a diverted call are told.
var (
	// Diverted is for the caller.
	Diverted = plain("diverted", "CHAMADA REENCAMINHADA", "CALL FORWARDED")
	// AlreadyDiverted is for the subscriber whom the call reaches.
	AlreadyDiverted = plain("already-diverted", "CHAMADA JÁ REENCAMINHADA", "FORWARDED CALL")

	TooManyDiversions = NotEstablished.saying(record("too-many-diversions",
		"a chamada foi reencaminhada demasiadas vezes", "the call was forwarded too many times"))
)

// ForwardingOn answers an interrogation with the number that calls go to.
func ForwardingOn(number string) Notice {
	return forwardingOn.with(" *" + number + "*").say(sayForwardingOn).say(spell(number)...)
}

// SelectiveForwardingOn answers an interrogation with the screening list in use.
func SelectiveForwardingOn(list int) Notice {
	return forwardingOn.with(" *" + strconv.Itoa(list) + "*").say(sayList).say(count(list)...).say(sayListOn)
}

// DivertedTo is Diverted with the number that the call goes to.
func DivertedTo(number string) Notice {
	if number == "" {
		return Diverted
	}
	return Diverted.then(towards).withNumber(number)
}

// CallDiverted tells the forwarding subscriber of one diversion. The caller
// may be empty.
func CallDiverted(caller, target string) Notice {
	return Diverted.from(caller).then(towards).withNumber(target)
}
