package main

import (
	"testing"

	"telefonista/features"
	"telefonista/features/featurestest"
)

func TestSecretary(t *testing.T) {
	office, err := featurestest.NewOffice(secretary)
	if err != nil {
		t.Fatal(err)
	}
	for _, step := range []struct {
		from          features.Number
		dialled, want string
	}{
		{"203", "201", "201 rings"},
		{"201", "*41#", "FACILIDADE REJEITADA"},
		{"201", "*41*201#", "FACILIDADE REJEITADA"},
		{"201", "*41*202#", "FACILIDADE ATIVA"},
		{"201", "*#41#", "FACILIDADE ATIVA 202"},
		{"203", "201", "202 rings"},
		{"202", "201", "201 rings"},
		{"912345678", "201", "202 rings"},
		{"201", "*42*#", "ENTRADA INCORRETA"},
		{"201", "*42*+351912345678#", "FACILIDADE ACEITE"},
		{"912345678", "201", "201 rings"},
		{"201", "#42*912345678#", "FACILIDADE DESATIVADA"},
		{"912345678", "201", "202 rings"},
		{"201", "#41#", "FACILIDADE DESATIVADA"},
		{"203", "201", "201 rings"},
		{"201", "*41#", "FACILIDADE ATIVA"},
		{"203", "201", "202 rings"},
	} {
		if got := office.Dial(step.from, step.dialled); got != step.want {
			t.Fatalf("%s dials %s: got %q, want %q", step.from, step.dialled, got, step.want)
		}
	}
}
