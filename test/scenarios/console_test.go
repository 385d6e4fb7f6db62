package scenarios

import (
	"context"
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"telefonista/test/office"
)

var screenshots = flag.String("screenshots", "", "keep pictures of the console in this `directory`")

// browser is a headless Chromium, signed in to a lab's console.
type browser struct {
	*testing.T
	ctx  context.Context
	root string
}

func browse(t *testing.T, o *office.Office) browser {
	t.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	t.Cleanup(cancel)
	// No name resolves, so the pages are shown to need no network.
	ctx, cancel = chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.WSURLReadTimeout(time.Minute), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	b := browser{t, ctx, o.Lab().APIURL()}
	b.visit("/")
	b.fill("[name=name]", "admin")
	b.fill("[name=password]", o.Lab().ConsolePassword())
	b.click("form button")
	b.sees("#subscriber-201")
	return b
}

func do[T any](b browser, action chromedp.Action[T]) T {
	b.Helper()
	result, err := chromedp.Run(b.ctx, action)
	if err != nil {
		b.Fatal(err)
	}
	return result
}

func (b browser) fill(selector chromedp.CSS, text string) {
	b.Helper()
	do(b, chromedp.SendKeys(selector, text))
}

func (b browser) visit(path string) {
	b.Helper()
	do(b, chromedp.Navigate(b.root+path))
}

func (b browser) click(selector chromedp.CSS) {
	b.Helper()
	do(b, chromedp.Click(selector))
}

func (b browser) sees(selector chromedp.CSS) {
	b.Helper()
	do(b, chromedp.WaitVisible(selector))
}

func (b browser) dial(phone chromedp.CSS, keys string) {
	b.Helper()
	for _, key := range keys {
		b.click("#phone-" + phone + ` [value="` + chromedp.CSS(key) + `"]`)
	}
	b.click("#phone-" + phone + " [data-action=dial]")
}

// fits checks the page on a wide screen and on a narrow one.
func (b browser) fits(name string) {
	b.Helper()
	for screen, width := range map[string]int64{"wide": 1200, "narrow": 360} {
		do(b, chromedp.EmulateViewport(width, 600))
		if do(b, chromedp.Evaluate[bool]("document.documentElement.scrollWidth > innerWidth")) {
			b.Errorf("%s overflows a %s screen", name, screen)
		}
		if *screenshots != "" {
			picture := do(b, chromedp.FullScreenshot(100))
			if err := os.WriteFile(filepath.Join(*screenshots, name+"-"+screen+".png"), picture, 0o600); err != nil {
				b.Error(err)
			}
		}
	}
}

// The browser's tests run alone, as it would take the processor from other tests' audio.

func TestConsoleForwardsARealCall(t *testing.T) {
	o := office.Open(t, office.WithConsole())
	b := browse(t, o)
	b.visit("/subscribers/202")
	b.fill("#unconditional [name=to]", "203")
	b.click("#unconditional [name=active]")
	b.click("#unconditional button")
	b.sees("#saved")

	target := o.Phone("203")
	caller := o.Phone("201").Dial("202")
	target.Rings().Answer().Hears("201")
	caller.Hears("203")
	for _, page := range []string{"board", "subscribers/202", "explain?from=201&to=202", "import", "audit", "card", "account", "sign-in"} {
		b.visit("/" + page)
		b.fits(strings.FieldsFunc(page, func(r rune) bool { return r == '/' || r == '?' })[0])
	}
}

func TestLabPhoneChangesTheBoard(t *testing.T) {
	phones := browse(t, office.Open(t, office.WithConsole(), office.Settings("timers: {announcement: 3s}")))
	board := phones
	var closeTab context.CancelFunc
	board.ctx, closeTab = chromedp.NewContext(phones.ctx)
	defer closeTab()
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
	phones.fits("lab")
	phones.click("#phone-201 [data-action=hang-up]")
	phones.sees("#phone-203[data-state=idle]")
}
