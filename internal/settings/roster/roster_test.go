package roster

import (
	"bytes"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"telefonista/features"
	"telefonista/internal/telephony"
)

func site(t testing.TB) *telephony.Site {
	t.Helper()
	site, err := features.NewSite(telephony.DefaultConfig())
	if err != nil {
		t.Fatal(err)
	}
	return site
}

func read(t *testing.T, text string) []*telephony.Subscriber {
	t.Helper()
	r, err := Read(site(t), []byte(text))
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return r.Subscribers
}

func sample(t *testing.T) []*telephony.Subscriber {
	t.Helper()
	data, err := os.ReadFile("testdata/office.csv")
	if err != nil {
		t.Fatal(err)
	}
	return read(t, string(data))
}

func TestColumns(t *testing.T) {
	all := sample(t)
	first, second, third := all[0], all[1], all[2]
	for what, holds := range map[string]bool{
		"zeros are kept":            first.Number == "0201" && first.Phones[0] == "0201" && first.PIN.Matches("0123"),
		"all is all":                first.Has(telephony.MCID, telephony.Voice),
		"barring within a group":    first.Groups.Memberships[1] == telephony.Membership{Index: 2, Group: "board", Barred: telephony.Incoming},
		"default can be added to":   second.Has(telephony.MCID, telephony.Voice) && second.Has(telephony.CFU, telephony.Fax) && !second.Has(telephony.DNDO, telephony.Voice),
		"prefixes become canonical": second.Screening[1].Callers[1] == "91*",
		"a program for one service": len(second.Fixed.Outgoing.Fax) == 1 && second.Fixed.Outgoing.Voice == nil,
		"a grant for one service":   third.Has(telephony.DND, telephony.Voice) && !third.Has(telephony.DND, telephony.Fax) && !third.Has(telephony.CFB, telephony.Voice),
	} {
		if !holds {
			t.Errorf("not so: %s", what)
		}
	}
}

func TestExportRoundTripsAndHasNoFormula(t *testing.T) {
	var exported bytes.Buffer
	if err := Write(&exported, sample(t)); err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(exported.String(), ",'=1+1,") {
		t.Errorf("the name is not guarded:\n%s", &exported)
	}
	if diff := cmp.Diff(sample(t), read(t, exported.String()), cmpopts.IgnoreTypes(telephony.PIN{})); diff != "" {
		t.Error(diff)
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const plain = "number,name,attendant\n0201,Conceição,yes\n202,João,no\n"
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(plain, ",", "\t"))
	windows, _ := charmap.Windows1252.NewEncoder().String(plain)
	for name, text := range map[string]string{
		"BOM, semicolons and no last line end": "\ufeffextension;name;attendant\r\n0201;Conceição;yes\r\n202;João;no",
		"UTF-16 with tabs":                     utf16,
		"Windows-1252":                         windows,
		"a title and empty rows":               "Lista de extensões,,\n\n NUMBER , Name ,Attendant,\n,,\n0201,Conceição,Sim,\n\n202, João ,NÃO\n",
		"decomposed accents and old line ends": "number,name,attendant\r0201,Conceic\u0327a\u0303o,TRUE\r202,João,FALSE\r",
	} {
		if diff := cmp.Diff(read(t, plain), read(t, text)); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
	}
}

func TestErrorsNameRowColumnAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"name\nAna":                                     "no header row",
		"number,baring_fixed\n201,2":                    "row 1, column baring_fixed: no such column",
		"number,extension\n201,201":                     "row 1, column extension: the column stands twice",
		"title\n\nnumber;pin\n201;123":                  "row 4, column pin: a PIN has exactly 4 digits; if a spreadsheet dropped a leading zero",
		"number;name\n2,01E+02;Ana":                     `row 2, column number: a spreadsheet has rewritten "2,01E+02"`,
		"number\n201.5":                                 "row 2, column number: a spreadsheet has rewritten",
		"number,name\n,Ana":                             "row 2, column number: a number is needed",
		"number\n912345678\n+351 912 345 678":           "row 3, column number: 912345678 is in row 2 too",
		"number\n112":                                   "row 2, column number: 112 is an emergency number",
		"number,name\n201,Silva,Ana":                    `row 2, column 3: "Ana" is under no heading`,
		"number,name\n201,\"Ana":                        "row 2, column 2: ",
		"number,phones\n201,a&PJSIP/b":                  "row 2, column phones: ",
		"number,services\n201,cfx":                      `row 2, column services: "cfx" is not a service`,
		"number,barring_fixed\n201,9":                   "row 2, column barring_fixed: the site has no outgoing program 9",
		"number,dndo_methods\n201,network immediate":    "row 2, column dndo_methods: network excludes",
		"number,cug,cug_preferential\n201,01=sales,02":  "row 2, column cug_preferential: ",
		"number,dnd_protection\n201,4\n202,5\n203,nine": "row 4, column dnd_protection: ",
	} {
		if _, err := Read(site(t), []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: error = %v, want %s", text, err, want)
		}
	}
}
