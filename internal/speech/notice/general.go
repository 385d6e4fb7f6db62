package notice

// The answers that many services share.
var (
	Accepted    = Plain("accepted", "FACILIDADE ACEITE", "SERVICE ACCEPTED")
	Rejected    = Plain("rejected", "FACILIDADE REJEITADA", "SERVICE REJECTED")
	Active      = Plain("active", "FACILIDADE ATIVA", "SERVICE ACTIVE")
	NotActive   = Plain("not-active", "FACILIDADE NÃO ATIVA", "SERVICE NOT ACTIVE")
	Deactivated = Plain("deactivated", "FACILIDADE DESATIVADA", "SERVICE DEACTIVATED")
	NotExecuted = Plain("not-executed", "FACILIDADE NÃO EXECUTADA", "REQUEST NOT CARRIED OUT")
	Inactive    = Plain("inactive", "INATIVO", "INACTIVE")
	BadInput    = Plain("bad-input", "ENTRADA INCORRETA", "INCORRECT ENTRY")

	// Unavailable answers a request that could not be stored or looked up.
	Unavailable = Rejected.Saying(Record("unavailable",
		"serviço temporariamente indisponível, tente mais tarde",
		"the service is temporarily unavailable, please try again later"))
)

// Anonymous is the name shown for a caller who withholds the number.
var Anonymous = Plain("anonymous", "ANÓNIMO", "ANONYMOUS")

// Why a call failed.
var (
	NotEstablished = Plain("not-established", "CHAMADA NÃO ESTABELECIDA", "CALL NOT CONNECTED")

	Busy = Show("OCUPADO", "BUSY").Say(Record("busy",
		"o número que marcou está ocupado", "the number you have dialled is busy"))
	NoAnswer = Show("NÃO ATENDE", "NO ANSWER").Say(Record("no-answer",
		"o número que marcou não atende", "the number you have dialled does not answer"))
	Unreachable = Show("INACESSÍVEL", "UNREACHABLE").Say(Record("unreachable",
		"o número que marcou não está acessível", "the number you have dialled cannot be reached"))
	UnknownNumber = Show("NÚMERO NÃO ATRIBUÍDO", "UNKNOWN NUMBER").Say(Record("unknown-number",
		"o número que marcou não está atribuído", "the number you have dialled is not in service"))
)

var sayFrom = Record("from", "de", "from")

// From adds who called, unless the caller is unknown or withheld.
func (n Notice) From(caller string) Notice {
	if caller == "" {
		return n
	}
	n = n.Then(Show(" DE "+caller, " FROM "+caller))
	if keys := Spell(caller); keys != nil {
		return n.Say(sayFrom).Say(keys...)
	}
	return n
}

var towards = Show(" PARA", " TO").Say(Record("to", "para", "to"))

// To adds the number that a call goes to.
func (n Notice) To(number string) Notice { return n.Then(towards).WithNumber(number) }
