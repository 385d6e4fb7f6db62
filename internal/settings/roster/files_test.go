package roster

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"telefonista/internal/speech/fault"
)

func TestOtherPeoplesHeadings(t *testing.T) {
	want := read(t, "number,name\n201,Ana Silva")
	for text, ignored := range map[string][]string{
		"Ramal;Nome;Email;Departamento\n201;Ana Silva;a@example.org;Vendas": {"Email", "Departamento"},
		"Nº,Nome completo,Serviço,Zona\n201,Ana Silva,Vendas,Norte":         {"Serviço", "Zona"},
		"N.º,Ext.,Nome:\n1,201,Ana Silva":                                   {"N.º"},
		"EXTENSÃO,Apelido,Primeiro nome\n201,Silva,Ana":                     nil,
		"Number,FirstName,LastName,AuthID,PIN\n201,Ana,Silva,x,123456":      {"AuthID", "PIN"},
		"extension,name,secret,language\n201,Ana Silva,x,pt_BR":             {"secret", "language"},
	} {
		r, err := Read(site(t), []byte(text))
		if err != nil {
			t.Errorf("%q: %v", text, err)
		} else if diff := cmp.Diff(want, r.Subscribers) + cmp.Diff(ignored, r.IgnoredColumns); diff != "" {
			t.Errorf("%q:\n%s", text, diff)
		}
	}
}

func TestCellsThatAreMended(t *testing.T) {
	for saved, plain := range map[string]string{
		"number;msn;dnd_protection\n201.0;211,00;1.0":  "number,msn,dnd_protection\n201,211,1",
		"number,name\n201,João \"Jota\" Sá\n202,Rui":   "number,name\n201,João 'Jota' Sá\n202,Rui",
		"number,name\n201,\"Jota\" Sá\n202,Rui":        "number,name\n201,'Jota' Sá\n202,Rui",
		"number,name\n201,\"João \"\"Jota\"\" Sá\"":    "number,name\n201,João 'Jota' Sá",
		"number\n2 001\n21 000 0201\n+44 20 7946 0000": "number\n2001\n210000201\n+442079460000",
		"number;phones\n201;201, desk":                 "number,phones\n201,201 desk",
	} {
		if diff := cmp.Diff(read(t, plain), read(t, saved)); diff != "" {
			t.Errorf("%q:\n%s", saved, diff)
		}
	}
}

func TestListsThatSpellANumberRoundTrip(t *testing.T) {
	all := read(t, "number;msn;phones\n201;211 212 213;912, 345, 678")
	var exported bytes.Buffer
	if err := Write(&exported, all); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(all, read(t, exported.String())); diff != "" || len(all[0].MSN) != 3 || len(all[0].Phones) != 3 {
		t.Errorf("read %+v\n%s", all[0], diff)
	}
}

func TestRefusalsInBothLanguages(t *testing.T) {
	for text, want := range map[string][2]string{
		"number,barring fxied\n201,2":                  {"if it is barring_fixed", "se for barring_fixed"},
		"number,fixed barring\n201,2":                  {"if it is barring_fixed", "se for barring_fixed"},
		"number,Barramento\n201,2":                     {"if it is barring_fixed", "se for barring_fixed"},
		"number,pni\n201,1234":                         {"if it is pin", "se for pin"},
		"number,name\n201,#N/A":                        {"#N/A is a spreadsheet's error", "linha 2, coluna name: #N/A é um erro"},
		"number,site\n201,#NOME?":                      {"a spreadsheet's error", "um erro da folha"},
		"number\n201-203":                              {"several numbers", "mais de um número"},
		"number\n201 202":                              {"several numbers", "mais de um número"},
		"number\n211 212 213":                          {"several numbers", "mais de um número"},
		"number,msn\n201,211-219":                      {"several numbers", "mais de um número"},
		"number,phones\n201,912 345 678":               {"one number", "um só número"},
		"number,msn\n201,211 +351 912 345 678":         {"one number", "um só número"},
		"number;phones\n201;9,12E+08":                  {"a quantity", "uma quantidade"},
		"number,name\n201,\"Ana\n202,Rui\n203,\"Eva\"": {"row 2, column 2: a quote", "linha 2, coluna 2: há aspas"},
		"number,pin\n201,,7391":                        {`"****" is under`, `"****" não está`},
		"number,pin\n201,12":                           {"exactly 4 digits", "exatamente 4 algarismos; se a folha"},
		"number,language\n201,fr":                      {"is not pt or en", "não é pt nem en"},
		"number,zone\n201,Lisboa":                      {"unknown time zone", "não é um fuso"},
		"number,services\n201,cfx":                     {"not a service", "não é um serviço"},
		"number,services\n201,dnd:x":                   {"is not voice", "não é voice"},
		"number,dnd_schedule\n201,never":               {"is not days", "não é um dia"},
		"number,dndo_methods\n201,x":                   {"is not network", "os métodos são"},
		"number,barring_fixed\n201,9":                  {"no outgoing program 9", "barramento de saída 9"},
		"number,costly_calls\n201,-1":                  {"is not 0 to", "não está entre 0"},
		"number,screening\n201,1=only:x:202":           {"is not a number", "não é um número"},
		"number,attendant\n201,talvez":                 {"is not yes or no", "não é sim nem não"},
		"number\n201\n\n201":                           {"row 4, column number: 201 is in row 2 too", "201 também está na linha 2"},
		"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1":             {"save it as .xlsx", "guarde-o como .xlsx"},
		"<html><td>number</td></html>":                 {"save it as .xlsx", "guarde-o como .xlsx"},
		"PK\x03\x04 cut short":                         {"save it as .xlsx", "guarde-o como .xlsx"},
		"number\n" + strings.Repeat(",", 1<<20):        {"row 2: it is longer than", "linha 2: tem mais de"},
		"number\n1\n2\n3\n4":                           {"more than 3 subscribers", "mais de 3 assinantes"},
	} {
		_, err := ReadUpTo(site(t), []byte(text), 3, nil)
		if err == nil {
			t.Errorf("%.60q was read", text)
		} else if words := fault.Words(err); !strings.Contains(words.English, want[0]) || !strings.Contains(words.Portuguese, want[1]) {
			t.Errorf("%.60q: got %q, want %q", text, words, want)
		}
	}
}

func TestEveryVisibleSheetIsRead(t *testing.T) {
	book := excelize.NewFile()
	var errs []error
	fill := func(sheet string, rows ...[]string) {
		_, err := book.NewSheet(sheet)
		for i, cells := range rows {
			errs = append(errs, err, book.SetSheetRow(sheet, fmt.Sprint("A", i+1), &cells))
		}
	}
	read := func() (*Roster, error) {
		data, err := book.WriteToBuffer()
		if err := errors.Join(append(errs, err)...); err != nil {
			t.Fatal(err)
		}
		return Read(site(t), data.Bytes())
	}
	fill("Sheet1", []string{"number"}, []string{"999"})
	fill("Lisboa", []string{"Ramal", "Nome"}, []string{"201", "Ana"})
	fill("Porto", []string{"Nome", "Ext."}, []string{"Rui", "301"})
	fill("Notas", []string{"Rever em maio"})
	book.SetActiveSheet(1)
	errs = append(errs, book.SetSheetVisible("Sheet1", false))
	r, err := read()
	if err != nil {
		t.Fatal(err)
	}
	if s := r.Subscribers; len(s) != 2 || s[0].Number != "201" || s[1].Name != "Rui" || !cmp.Equal(r.IgnoredSheets, []string{"Sheet1", "Notas"}) {
		t.Errorf("read %v, and ignored %q", s, r.IgnoredSheets)
	}

	errs = append(errs, book.SetCellStr("Porto", "B2", "201"), book.SetCellStr("Porto", "XFD3", "x"))
	_, err = read()
	for _, want := range []string{"sheet Porto, row 2, column number: 201 is in sheet Lisboa, row 2 too", "sheet Porto, row 3: it has more than 500 columns"} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
