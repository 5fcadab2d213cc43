package report

import (
	"encoding/json"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/ruinsim/ruinsim/internal/testkit"
)

// frames shows the page at a desktop's and a phone's width, and writes down what it measures.
const frames = `<iframe src="report.html" width="1280"></iframe><iframe src="report.html" width="360"></iframe><pre></pre><script>
onload = () => document.querySelector("pre").textContent = JSON.stringify([...document.querySelectorAll("iframe")].map(frame => {
  const page = frame.contentDocument, root = page.documentElement;
  return {Overflow: root.scrollWidth - root.clientWidth, Pictures: [...page.images].filter(i => i.naturalWidth > 0 && i.width > 280).length,
    Scripts: page.scripts.length, Fetched: frame.contentWindow.performance.getEntriesByType("resource").length,
    Title: page.querySelector("h1").textContent, First: page.querySelector("h2").textContent};
}))</script>`

func TestPageInABrowser(t *testing.T) {
	t.Parallel()
	browser := os.Getenv("RUINSIM_BROWSER")
	if browser == "" {
		t.Skip("set RUINSIM_BROWSER to a Chromium to test the page in it")
	}
	type seen struct {
		Overflow, Pictures, Scripts, Fetched int
		Title, First                         string
	}
	for _, name := range unlike {
		r, dir := result(t, name), t.TempDir()
		testkit.Must(Write(dir, r, small))(t)
		testkit.Check(t, os.WriteFile(filepath.Join(dir, "frames.html"), []byte(frames), 0o644))
		arguments := []string{
			"--headless", "--disable-gpu", "--allow-file-access-from-files", "--disable-background-networking",
			"--host-resolver-rules=MAP * ~NOTFOUND", "--dump-dom", "file://" + filepath.Join(dir, "frames.html"),
		}
		if os.Geteuid() == 0 { // Chromium will not start its sandbox for root
			arguments = append(arguments, "--no-sandbox")
		}
		out := testkit.Must(exec.CommandContext(t.Context(), browser, arguments...).Output())(t)
		var widths [2]seen
		testkit.Check(t, json.Unmarshal([]byte(html.UnescapeString(string(regexp.MustCompile(`<pre>(.*)</pre>`).FindSubmatch(out)[1]))), &widths))
		if want := (seen{Pictures: len(testkit.Must(viewOf(t, r).charts())(t)), Title: r.Name, First: "Findings"}); widths != [2]seen{want, want} {
			t.Errorf("%s shows %+v, want %+v at both widths", name, widths, want)
		}
	}
}
