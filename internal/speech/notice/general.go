package notice

// The answers that many services share.
var (
	Accepted    = plain("accepted", "FACILIDADE ACEITE", "SERVICE ACCEPTED")
	Rejected    = plain("rejected", "FACILIDADE REJEITADA", "SERVICE REJECTED")
	Active      = plain("active", "FACILIDADE ATIVA", "SERVICE ACTIVE")
	NotActive   = plain("not-active", "FACILIDADE NÃO ATIVA", "SERVICE NOT ACTIVE")
	Deactivated = plain("deactivated", "FACILIDADE DESATIVADA", "SERVICE DEACTIVATED")
	NotExecuted = plain("not-executed", "FACILIDADE NÃO EXECUTADA", "REQUEST NOT CARRIED OUT")
	Inactive    = plain("inactive", "INATIVO", "INACTIVE")
	BadInput    = plain("bad-input", "ENTRADA INCORRETA", "INCORRECT ENTRY")

	// Unavailable answers a request that could not be stored or looked up.
	Unavailable = Rejected.saying(record("unavailable",
		"serviço temporariamente indisponível, tente mais tarde",
		"the service is temporarily unavailable, please try again later"))
)

// Anonymous is the name shown for a caller who withholds the number.
var Anonymous = plain("anonymous", "ANÓNIMO", "ANONYMOUS")

// Why a call failed.
var (
	NotEstablished = plain("not-established", "CHAMADA NÃO ESTABELECIDA", "CALL NOT CONNECTED")

	Busy = show("OCUPADO", "BUSY").say(record("busy",
		"o número que marcou está ocupado", "the number you have dialled is busy"))
	NoAnswer = show("NÃO ATENDE", "NO ANSWER").say(record("no-answer",
		"o número que marcou não atende", "the number you have dialled does not answer"))
	Unreachable = show("INACESSÍVEL", "UNREACHABLE").say(record("unreachable",
		"o número que marcou não está acessível", "the number you have dialled cannot be reached"))
	UnknownNumber = show("NÚMERO NÃO ATRIBUÍDO", "UNKNOWN NUMBER").say(record("unknown-number",
		"o número que marcou não está atribuído", "the number you have dialled is not in service"))

	AnonymousRejected = NotEstablished.saying(record("anonymous-rejected",
		"o número que marcou não aceita chamadas anónimas",
		"the number you have dialled does not accept anonymous calls"))
)

var sayFrom = record("from", "de", "from")

// from adds who called, unless the caller is unknown or withheld.
func (n Notice) from(caller string) Notice {
	if caller == "" {
		return n
	}
	n = n.then(show(" DE "+caller, " FROM "+caller))
	if keys := spell(caller); keys != nil {
		return n.say(sayFrom).say(keys...)
	}
	return n
}
