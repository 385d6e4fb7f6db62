package dialplan

import (
	"crypto/sha256"
	"encoding/xml"
	"errors"
	"fmt"
	"strings"

	"telefonista/internal/settings"
	"telefonista/internal/settings/printout"
)

// fusionRows is what we put into FusionPBX's database.
type fusionRows struct {
	Domain string
	// App marks the dialplan rows as ours, and Profile is the key of the conference profile.
	App, Profile string
	Dialplans    []dialplanRow
	Params       []paramRow
}

type dialplanRow struct{ UUID, Name, Context, XML string }

type paramRow struct{ UUID, Name, Value string }

// ForFusionPBX returns the SQL that installs the contexts and the conference profile.
func (p plan) ForFusionPBX() (printout.Printout, error) {
	if !p.FreeSWITCH.Tenant {
		return printout.Printout{}, errors.New("FusionPBX needs `freeswitch.tenant: yes`, with the tenant's domain name in freeswitch.domain and freeswitch.pbx_context")
	}
	rows := p.fusionRows()
	var dialplanErr, paramErr error
	rows.Dialplans, dialplanErr = p.dialplanRows()
	rows.Params, paramErr = p.paramRows()
	sql, err := rows.render("fusionpbx.sql.tmpl")
	return sql, errors.Join(dialplanErr, paramErr, err)
}

// FusionPBXRemoval returns the SQL that takes them out.
func (p plan) FusionPBXRemoval() (printout.Printout, error) {
	return p.fusionRows().render("remove from fusionpbx")
}

func (p plan) fusionRows() fusionRows {
	return fusionRows{Domain: p.FreeSWITCH.Domain, App: uuidOf("app"), Profile: uuidOf("conference profile")}
}

func (r fusionRows) render(name string) (printout.Printout, error) {
	var text strings.Builder
	err := templates.ExecuteTemplate(&text, name, r)
	return printout.Printout{Text: text.String()}, err
}

// dialplanRows makes a row of each context, and one that leads to them from the domain's own.
func (p plan) dialplanRows() ([]dialplanRow, error) {
	contexts, contextsErr := p.ForFreeSWITCH()
	entry, entryErr := p.render("fusionpbx.xml.tmpl")
	var file struct {
		Contexts []struct {
			Name string `xml:"name,attr"`
			XML  string `xml:",innerxml"`
		} `xml:"context"`
	}
	err := xml.Unmarshal([]byte(contexts.Text), &file)
	rows := []dialplanRow{{uuidOf(p.FreeSWITCH.Own(settings.FusionPBXEntry)), settings.FusionPBXEntry, p.FreeSWITCH.PBXContext, entry.Text}}
	for _, context := range file.Contexts {
		name, _, _ := strings.Cut(context.Name, "@")
		rows = append(rows, dialplanRow{uuidOf(context.Name), name, context.Name, context.XML})
	}
	return rows, errors.Join(contextsErr, entryErr, err)
}

func (p plan) paramRows() (rows []paramRow, err error) {
	text, err := p.ConferenceProfile()
	if err != nil {
		return nil, err
	}
	var profile struct {
		Params []struct {
			Name  string `xml:"name,attr"`
			Value string `xml:"value,attr"`
		} `xml:"param"`
	}
	err = xml.Unmarshal([]byte(text.Text), &profile)
	for _, param := range profile.Params {
		rows = append(rows, paramRow{uuidOf("conference " + param.Name), param.Name, param.Value})
	}
	return rows, err
}

// uuidOf gives a row the same key each time. Installed rows are found by these, so it must never change.
func uuidOf(name string) string {
	b := sha256.Sum256([]byte("telefonista " + name))
	b[6], b[8] = b[6]&0x0f|0x40, b[8]&0x3f|0x80 // the form of version 4, as FusionPBX's own have
	return fmt.Sprintf("%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:16])
}

// quoteSQL writes a string of standard SQL, in which only the quote is special.
func quoteSQL(text string) string { return "'" + strings.ReplaceAll(text, "'", "''") + "'" }
