package notice

// The answers to the barring codes.
var (
	BarringActive    = plain("barring-active", "BARRAMENTO ATIVO", "BARRING ACTIVE")
	BarringNotActive = plain("barring-not-active", "BARRAMENTO NÃO ATIVO", "BARRING NOT ACTIVE")
	BarringCancelled = plain("barring-cancelled", "BARRAMENTO CANCELADO", "BARRING CANCELLED")
)

// The answers to the block list's codes.
var (
	CallerBlocked   = Accepted.saying(record("caller-blocked", "número bloqueado", "number blocked"))
	CallerUnblocked = Deactivated.saying(record("caller-unblocked", "número desbloqueado", "number unblocked"))
)

// What the caller of a barred call is told.
var (
	BarredOutgoing = NotEstablished.saying(record("barred-outgoing",
		"as chamadas para este número estão barradas", "calls to this number are barred"))
	BarredIncoming = NotEstablished.saying(record("barred-incoming",
		"o número que marcou não aceita esta chamada", "the number you have dialled does not accept this call"))
)

var (
	sayProgram    = record("program", "programa", "program")
	sayPrograms   = record("programs", "programas", "programs")
	sayPINBlocked = record("pin-blocked",
		"o código pessoal está bloqueado, tente mais tarde", "your pin is blocked, please try again later")
	sayPINChange = record("pin-change-required",
		"tem de alterar primeiro o seu código pessoal", "you must change your pin first")
)

// BarringPrograms answers an interrogation with the programs that are active.
func BarringPrograms(programs []int) Notice {
	switch len(programs) {
	case 0:
		return BarringNotActive
	case 1:
		return BarringActive.say(sayProgram).withList(programs)
	default:
		return BarringActive.say(sayPrograms).withList(programs)
	}
}

// PINBlocked is a refusal that goes on to say that too many PINs were wrong.
func PINBlocked(refusal Notice) Notice { return refusal.say(sayPINBlocked) }

// PINChangeRequired is a refusal that goes on to ask for a new PIN.
func PINChangeRequired(refusal Notice) Notice { return refusal.say(sayPINChange) }
