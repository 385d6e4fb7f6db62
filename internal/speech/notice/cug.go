package notice

import "fmt"

// Why a closed user group refuses a call.
var (
	CallerNotInGroup = NotEstablished.saying(record("cug-caller-not-member",
		"O assinante chamador não é membro do CUG", "the caller is not a member of the closed user group"))
	NoSuchGroup = NotEstablished.saying(record("cug-unknown",
		"Grupo fechado de utilizadores inexistente", "there is no such closed user group"))
	CalleeNotInGroup = NotEstablished.saying(record("cug-callee-not-member",
		"O assinante chamado não é membro do CUG", "the called party is not a member of the closed user group"))
	CalleeInGroup = NotEstablished.saying(record("cug-callee-member",
		"Assinante chamado pertence a CUG", "the called party belongs to a closed user group"))
)

var sayGroupCall = record("cug-call", "chamada do grupo", "call within group")

// GroupCall labels a call within a group on the called phone, as *01*ii#. The
// code is the service's digits, and the index is the called subscriber's own.
func GroupCall(code string, index int) Notice {
	return Notice{}.with(fmt.Sprintf("*%s*%02d#", code, index)).say(sayGroupCall).say(count(index)...)
}
