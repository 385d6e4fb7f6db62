package scenarios

import (
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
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
	b.open()
	b.visit("/")
	b.signIn("admin", o.Lab().ConsolePassword())
	b.sees("#subscriber-201")
	return b
}

func (b browser) signIn(name, password string) {
	b.Helper()
	b.fill("#sign-in [name=name]", name)
	b.fill("#sign-in [name=password]", password)
	b.click("#sign-in button")
	b.sees("#sign-out")
}

func do[T any](b browser, action chromedp.Action[T]) T {
	b.Helper()
	ctx, cancel := context.WithTimeout(b.ctx, 30*time.Second)
	defer cancel()
	result, err := chromedp.Run(ctx, action)
	if err != nil {
		text, _ := chromedp.Run(b.ctx, chromedp.Evaluate[string]("document.body.innerText"))
		b.Fatalf("%v, on a page that says:\n%s", err, text)
	}
	return result
}

func (b browser) fill(selector chromedp.CSS, text string) {
	b.Helper()
	b.sees(selector)
	b.holds(fmt.Sprintf("!document.querySelector(%q).focus()", selector))
	do(b, chromedp.KeyEvent(text))
}

func (b browser) visit(path string) {
	b.Helper()
	do(b, chromedp.Navigate(b.root+path))
}

func (b browser) click(selector chromedp.CSS) {
	b.Helper()
	b.sees(selector)
	centre := do(b, chromedp.Evaluate[[2]float64](fmt.Sprintf(centreOf, selector)))
	do(b, chromedp.MouseClickXY(centre[0], centre[1]))
}

const centreOf = `{
	const element = document.querySelector(%q);
	element.scrollIntoView({block: "center"});
	const {x, y, width, height} = element.getBoundingClientRect();
	[x + width / 2, y + height / 2];
}`

// sees asks the page itself, as the browser's ids of nodes lapse when a page finishes loading.
func (b browser) sees(selector chromedp.CSS) {
	b.Helper()
	b.holds(fmt.Sprintf("document.readyState === 'complete' && document.querySelector(%q).checkVisibility()", selector))
}

func (b browser) dial(phone chromedp.CSS, keys string) {
	b.Helper()
	for _, key := range keys {
		b.click("#phone-" + phone + ` [value="` + chromedp.CSS(key) + `"]`)
	}
	b.click("#phone-" + phone + " [data-action=dial]")
}

// open starts the browser or the tab, which lives as long as the context of its first action.
func (b browser) open() {
	b.Helper()
	if _, err := chromedp.Run(b.ctx, chromedp.EmulateViewport(wide, height)); err != nil {
		b.Fatal(err)
	}
}

// holds waits until an expression is true of the page.
func (b browser) holds(expression string) {
	b.Helper()
	for deadline := time.Now().Add(20 * time.Second); ; time.Sleep(50 * time.Millisecond) {
		// An error is a page that is still loading.
		if met, _ := chromedp.Run(b.ctx, chromedp.Evaluate[bool]("Boolean("+expression+")")); met {
			return
		} else if time.Now().After(deadline) {
			b.Fatalf("never %s, on a page that says:\n%s", expression, do(b, chromedp.Evaluate[string]("document.body.innerText")))
		}
	}
}

func (b browser) reads(selector chromedp.CSS, text string) {
	b.Helper()
	b.holds(fmt.Sprintf("document.querySelector(%q).innerText.includes(%q)", selector, text))
}

func (b browser) hasValue(selector chromedp.CSS, value string) {
	b.Helper()
	b.holds(fmt.Sprintf("document.querySelector(%q).value === %q", selector, value))
}

// pick sets a field that is not typed into, such as a time.
func (b browser) pick(selector chromedp.CSS, value string) {
	b.Helper()
	b.holds(fmt.Sprintf("Object.assign(document.querySelector(%q), {value: %q}).dispatchEvent(new Event('input', {bubbles: true}))", selector, value))
}

// saves clicks a button or a switch, and waits until the page says that it is done.
func (b browser) saves(selector chromedp.CSS) {
	b.Helper()
	b.holds("document.querySelector('#saved').hidden = true")
	b.click(selector)
	b.holds("!document.querySelector('#saved').hidden")
}

// agrees answers yes to the page's questions.
func (b browser) agrees() { b.holds("window.confirm = () => true") }

const wide, narrow, height = 1200, 360, 700

// axe returns the source of axe-core, which .ci/run installs.
func axe(t *testing.T) string {
	source, err := os.ReadFile(os.Getenv("AXE_CORE"))
	if err != nil && os.Getenv("CI") == "true" {
		t.Fatalf("AXE_CORE must name axe-core's axe.min.js: %v", err)
	} else if err != nil {
		t.Skip("set AXE_CORE to axe-core's axe.min.js to check accessibility; see docs/console.md")
	}
	return string(source)
}

const seriousViolations = `axe.run({resultTypes: ["violations"]}).then((found) => found.violations
	.filter((v) => ["serious", "critical"].includes(v.impact)).map((v) => v.id + " at " + v.nodes.map((n) => n.target).join(", ")))`

// fits checks the page, with all its sections open, on a narrow screen and on a wide one.
func (b browser) fits(name string) {
	b.Helper()
	b.holds("!document.querySelectorAll('details').forEach((d) => d.open = true)")
	for _, width := range []int64{narrow, wide} {
		do(b, chromedp.EmulateViewport(width, height))
		if do(b, chromedp.Evaluate[bool]("document.documentElement.scrollWidth > innerWidth")) {
			b.Errorf("%s overflows a screen of %d", name, width)
		}
		if *screenshots != "" {
			picture := do(b, chromedp.FullScreenshot(100))
			if err := os.WriteFile(filepath.Join(*screenshots, fmt.Sprintf("%s-%d.png", name, width)), picture, 0o600); err != nil {
				b.Error(err)
			}
		}
	}
	b.Run("accessibility of "+name, func(t *testing.T) {
		b := browser{t, b.ctx, b.root}
		do(b, chromedp.Evaluate[bool](axe(t)+";true"))
		for _, violation := range do(b, chromedp.Evaluate[[]string](seriousViolations, chromedp.EvalAwaitPromise)) {
			t.Error(violation)
		}
	})
}
