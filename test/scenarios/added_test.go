package scenarios

import (
	"testing"

	"telefonista/test/office"
)

func TestAnIntegratorsService(t *testing.T) {
	program := office.WithBinary(office.BuildApart(t, "examples/secretary"))
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, program, mode, wholeAnnouncements)
		reaches(o.Phone("203").Dial("201"), o.Phone("201"))
		o.Phone("201").Dial("*41*202#").Shows("FACILIDADE ATIVA").Says(recordings("active")...).Ends()
		set(o, "201", "*42*"+customer+"#", "FACILIDADE ACEITE")
		o.RestartServer()

		reaches(o.Phone("203").Dial("201"), o.Phone("202")).HasHeader("Diversion", "sip:201@")
		reaches(fromOutside(o, mobile, "201"), o.Phone("202"))
		reaches(fromOutside(o, customer, "201"), o.Phone("201"))
		reaches(o.Phone("202").Dial("201"), o.Phone("201"))
		contains(t, o.Run("explain", "203", "201"), "The calls of 201 go by their secretary. [acme-secretary]", "Result: 202 rings.")
		contains(t, o.Run("records"), "acme-secretary", "listed "+customer)

		set(o, "201", "*41*"+foreign+"#", "FACILIDADE ATIVA")
		reaches(o.Phone("203").Dial("201"), o.Trunk())
		set(o, "201", "*34*12342#", "BARRAMENTO ATIVO")
		barred(o.Phone("203").Dial("201"))
		o.Trunk().StaysQuiet()
	})
}
