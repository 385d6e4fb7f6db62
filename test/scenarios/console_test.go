package scenarios

import (
	"context"
	"net/http"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/test/office"
)

// The browser's tests run alone, as it would take the processor from other tests' audio.

// desk is somebody at the console of an office, in one language.
type desk struct {
	browser
	o        *office.Office
	language notice.Language
}

func (d desk) says(selector chromedp.CSS, portuguese, english string) {
	d.Helper()
	d.reads(selector, notice.Phrase{Portuguese: portuguese, English: english}.In(d.language))
}

// looksRight checks a page in the longer of the languages.
func (d desk) looksRight(name string) {
	d.Helper()
	if d.language == notice.Portuguese {
		d.fits(name)
	}
}

// stores checks what the API says of a subscriber.
func (d desk) stores(number string, parts ...string) {
	d.Helper()
	_, stored := api(d.T, d.o, "GET", "/subscribers/"+number, "")
	for _, part := range parts {
		contains(d.T, stored, part)
	}
}

const deskPassword = "a long enough one"

func TestConsoleDoesAnOfficesJobs(t *testing.T) {
	for _, language := range []notice.Language{notice.Portuguese, notice.English} {
		t.Run(string(language), func(t *testing.T) {
			o := office.Open(t, office.WithConsole(), office.Settings("limits: {wakeup_tries: 1}"), office.Subscribers("number,name,pin,services\n201,Conceição,1234,all\n202,João,1234,\n203,Inês,1234,\n204,Gonçalo,1234,\n205,Mariana,1234,\n206,Sebastião,1234,"))
			d := desk{browse(t, o), o, language}
			d.visit("/board?language=" + string(language))
			d.addsPeople()
			d.forwardsWithoutLosingEdits()
			d.schedulesQuiet()
			d.watchesTheBoard()
			d.keepsLists()
			d.ringsAMobileToo()
			d.seesToASleeper()
			d.tiesAPhonesKeys()
			d.givesAccess()
			d.looksBack()
			d.servesThemselves()
			d.losesTheServer()
		})
	}
}

func (d desk) addsPeople() {
	d.visit("/add")
	d.fill("#add [name=item]", "202")
	d.fill("#add [name=name]", "Rui")
	d.click("#add button")
	d.says("#add .fault", "já é de alguém", "already has")
	d.looksRight("add")
	d.pick("#add [name=item]", "1000")
	d.click("#add button")
	d.reads("h1", "Rui 1000")

	d.visit("/subscribers/1000/provision")
	d.fill("[name=public_number]", "210000000")
	d.click(`.ticks:has([name=barring_fixed]) [value="2"]`)
	d.saves("#group-1 button")
	d.saves("#group-0 button")
	d.stores("1000", `"fixed_barring":{"outgoing"`, "210000000")
	d.looksRight("provision")

	file := filepath.Join(d.TempDir(), "office.csv")
	if err := os.WriteFile(file, []byte("número;nome\n1000;Rui Sá\n207;Leonor\n"), 0o600); err != nil {
		d.Fatal(err)
	}
	d.visit("/import")
	do(d.browser, chromedp.SetUploadFiles(chromedp.CSS("[name=file]"), []string{file}))
	d.says("#preview", "Nome: Rui → Rui Sá", "Name: Rui → Rui Sá")
	d.looksRight("import")
	d.click("#preview button")
	d.reads("#subscriber-207", "Leonor")
}

func (d desk) forwardsWithoutLosingEdits() {
	d.visit("/subscribers/202")
	d.fill("#no-answer [name=to]", "205")
	d.fill("#unconditional [name=to]", "202")
	d.click("#unconditional [name=active]")
	d.says("#unconditional .fault", "o seu próprio número", "your own number")
	d.pick("#unconditional [name=to]", "203")
	d.saves("#unconditional [name=active]")
	d.hasValue("#no-answer [name=to]", "205")

	if status, reply := api(d.T, d.o, "PUT", "/subscribers/202/acr", `{"active": true}`); status != http.StatusOK {
		d.Fatal(reply)
	}
	d.click("#no-answer button")
	d.says("#no-answer .fault", "Outra pessoa", "Somebody else")
	d.saves("#no-answer button")
	d.stores("202", `{"to":"205"}`, `{"to":"203","active":true}`)
	d.looksRight("subscriber")
}

func (d desk) schedulesQuiet() {
	d.visit("/subscribers/204")
	d.click("#dnd-hours summary")
	d.click("#dnd-schedule .days label:nth-child(1)")
	d.click("#dnd-schedule .days label:nth-child(2)")
	d.pick("#dnd-schedule .from", "09:00")
	d.pick("#dnd-schedule .to", "18:00")
	d.saves("#dnd-schedule button")
	d.stores("204", notice.Phrase{Portuguese: "seg-ter", English: "mon-tue"}.In(d.language)+" 09:00-18:00")
	d.hasValue("#dnd-schedule .to", "18:00")
	d.pick("#dnd-schedule [name=schedule]", "seg a dom")
	d.saves("#dnd-schedule button")
}

func (d desk) watchesTheBoard() {
	target := d.o.Phone("203")
	caller := d.o.Phone("201").Dial("202")
	target.Rings().Answer().Hears("201")
	d.visit("/board")
	d.reads(".calls", "201")
	d.o.Phone("206").Unregister()
	d.says("#subscriber-202", "reencaminha para 203", "forwards to 203")
	d.says("#subscriber-204", "não incomodar", "do not disturb")
	d.says("#subscriber-205", "livre", "free")
	d.says("#subscriber-1000", "sem telefone", "no phone")
	d.says("#subscriber-206", "sem telefone", "no phone")
	d.reads(".tiles li:last-child", "1000")
	d.looksRight("board")
	caller.Hangup()
	d.says(".calls", "Não há chamadas", "no calls")
	d.fill("#search input", "goncalo\n")
	d.holds("document.querySelector('.tiles li:only-child').id === 'subscriber-204'")

	d.visit("/explain?from=201&to=204")
	d.says(".path", "Não incomodar", "Do not disturb")
	d.looksRight("explain")
	d.visit("/card")
	d.says("#programs", "telemóveis", "mobiles")
	d.looksRight("card")
}

func (d desk) keepsLists() {
	d.visit("/subscribers/205")
	d.fill("#short [name=item]", "7")
	d.fill("#short [name=number]", "912 345 678")
	d.saves("#short button")
	d.click("details:has(#screening) summary")
	d.fill("#screening [name=item]", "1")
	d.fill("#screening [name=callers]", "201, 91*")
	d.fill("#screening [name=to]", "203")
	d.saves("#screening button")
	d.click("#barring summary")
	d.pick("#bar-outgoing [name=program]", "2")
	d.saves("#bar-outgoing button")
	d.stores("205", `"7":"912345678"`, `"callers":["201","91*"]`, `"barring":{"outgoing":{"voice":[2]`)
}

func (d desk) ringsAMobileToo() {
	d.visit("/subscribers/205")
	d.fill("#ring-also [name=to]", mobile)
	d.click("#ring-also summary")
	d.pick("#ring-also [name=delay]", "10")
	d.click("#ring-also .days label:nth-child(6)")
	d.saves("#ring-also [name=active]")
	d.saves("#missed-calls [name=message]")
	d.stores("205", `"to":"`+mobile+`","delay":10,"schedule":"s`, `"missed_calls":{"message":true}`)
	d.click("#ring-also .days label:nth-child(6)")
	d.saves("#ring-also button")
	d.stores("205", `"delay":10}`)
	d.fill("#missed-calls [name=email]", "mariana")
	d.click("#missed-calls button")
	d.says("#missed-calls .fault", "não é um endereço", "not an e-mail address")
}

func (d desk) seesToASleeper() {
	d.visit("/subscribers/205")
	d.click("details:has(#recurring) summary")
	d.click("#recurring .days label:nth-child(3)")
	d.pick("#recurring [name=time]", "07:30")
	d.saves("#recurring button")
	d.o.Change(func(s *telephony.Subscriber) { s.Recurring.At, s.Recurring.Due = time.Now(), time.Now() }, "205")
	d.o.Phone("205").Rings().Showing("DESPERTAR 07:30").Answer().Hangup()
	d.visit("/board")
	d.reads("#unconfirmed:not([hidden])", "Mariana")
	d.looksRight("unconfirmed")
	d.saves("#unconfirmed button")
	d.holds("document.querySelector('#unconfirmed').hidden")
}

func (d desk) tiesAPhonesKeys() {
	d.visit("/subscribers/205")
	d.click("#phone-keys summary")
	d.saves("#make-urls button")
	d.looksRight("phone-keys")
	press := "fetch(document.querySelector('#action-urls code').textContent).then((response) => response.status)"
	if status := do(d.browser, chromedp.Evaluate[int](press, chromedp.EvalAwaitPromise)); status != http.StatusOK {
		d.Errorf("the first URL answers %d", status)
	}
	d.visit("/subscribers/205")
	d.holds("document.querySelector('#dnd [name=active]').checked")
	d.click("#phone-keys summary")
	d.saves("#revoke-urls button")
	d.holds("document.querySelector('#revoke-urls').hidden")
}

func (d desk) givesAccess() {
	d.visit("/accounts")
	d.fill("#new [name=item]", "joao")
	d.pick("#new [name=role]", "subscriber")
	d.fill("#new [name=subscriber]", "202")
	d.fill("#new [name=password]", deskPassword)
	d.saves("#new button")
	d.says("#list", "Assinante", "Subscriber")
	d.looksRight("accounts")

	for page, field := range map[string][2]string{"tokens": {"name", "crm"}, "webhooks": {"url", d.root + "/healthz"}} {
		d.visit("/" + page)
		d.fill(chromedp.CSS("#new [name="+field[0]+"]"), field[1])
		d.saves("#new button")
		d.reads("#list", field[1])
		d.reads("#secret code", "_")
		d.looksRight(page)
		d.agrees()
		d.holds("![...document.querySelectorAll('#list form')].find((form) => form.innerText.includes('" + field[1] + "')).requestSubmit()")
		d.holds("!document.querySelector('#list').textContent.includes('" + field[1] + "')")
	}
}

func (d desk) looksBack() {
	call := d.o.Phone("203").Dial("201")
	d.o.Phone("201").Rings().Answer().Hears("203").Key("*39#").Shows("MCID COM SUCESSO")
	call.Hangup()
	d.visit("/mcid")
	d.reads("tbody", "203")
	d.looksRight("mcid")

	d.visit("/audit")
	d.looksRight("audit")
	d.fill("#filter [name=subscriber]", "202\n")
	d.holds("location.search && [...document.querySelectorAll('tbody tr')].every((row) => row.cells[1].innerText === '202')")
	d.says("tbody", "para 203", "to 203")
}

func (d desk) servesThemselves() {
	d.visit("/account")
	d.looksRight("account")
	d.click("#sign-out button")
	d.sees("#sign-in")
	d.looksRight("sign-in")
	d.signIn("joao", deskPassword)
	d.saves("#unconditional [name=active]")
	d.saves("#acr [name=active]")
	d.saves("#call-waiting [name=active]")
	d.stores("202", `"acr":false`, `"call_waiting":true`)
	d.fill("#pin [name=old]", "9999")
	d.fill("#pin [name=new]", "4826")
	d.click("#pin button")
	d.says("#pin .fault", "errado", "wrong")
	d.pick("#pin [name=old]", "1234")
	d.saves("#pin button")

	own := d.o.Phone("202")
	d.visit("/subscribers/202/history")
	d.says("#history", "reencaminhada para 203", "forwarded to 203")
	d.looksRight("history")
	d.saves("#history .call button")
	own.Rings().Answer()
	d.o.Phone("201").Rings().Answer().Hears("202").Hangup()
	d.saves("#history .block button")
	d.stores("202", `"block_list":[{"number":"201"`)

	d.visit("/board")
	d.says("main", "não tem acesso", "no access")
	d.looksRight("error")
}

func (d desk) losesTheServer() {
	d.click("#sign-out button")
	d.signIn("admin", d.o.Lab().ConsolePassword())
	d.sees("#subscriber-201")
	d.o.Lab().Server.Kill()
	d.says("#lost:not([hidden])", "Sem ligação", "cannot be reached")
	d.o.Start(d.o.Lab().Server)
	d.holds("document.querySelector('#lost').hidden")
}

func TestLabPhoneChangesTheBoard(t *testing.T) {
	phones := browse(t, office.Open(t, office.WithConsole(), office.Settings("timers: {announcement: 3s}")))
	board := phones
	var closeTab context.CancelFunc
	board.ctx, closeTab = chromedp.NewContext(phones.ctx)
	defer closeTab()
	board.open()
	board.visit("/board")
	do(board, chromedp.WaitNotPresent(".badge.dnd"))

	phones.visit("/lab")
	phones.dial("202", "*26#")
	board.sees("#subscriber-202 .badge.dnd")
	phones.dial("201", "203")
	phones.sees("#phone-203[data-state=ringing]")
	phones.click("#phone-203 [data-action=answer]")
	board.sees("#subscriber-203 .badge.busy")
	phones.sees("#phone-201[data-state=talking]")
	phones.dial("204", "202")
	do(phones, chromedp.WaitVisible(`//*[@id="phone-204"]//*[contains(text(), "INCOMODAR")]`))
	phones.sees("#phone-204[data-heard]")
	phones.fits("lab")
	phones.click("#phone-201 [data-action=hang-up]")
	phones.sees("#phone-203[data-state=idle]")
}
