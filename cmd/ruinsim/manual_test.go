//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/goccy/go-yaml"
	"github.com/spf13/pflag"

	"github.com/ruinsim/ruinsim/internal/testkit"
)

var (
	fenced     = regexp.MustCompile("(?s)```(sh|yaml)\n(.*?)```")
	namedFile  = regexp.MustCompile(`^# (\S+\.yaml)\n`)
	link       = regexp.MustCompile(`\]\(([^)#]+)`)
	kubernetes = regexp.MustCompile(`(?m)^\s*command: (\[.*\])$`)
)

// elsewhere says who else runs a block of commands, if this test cannot.
func elsewhere(block string) string {
	_, noParallel := exec.LookPath("parallel")
	switch {
	case strings.HasPrefix(block, "make ") || strings.HasPrefix(block, "go "):
		return ".ci/run has the targets of make"
	case strings.Contains(block, "--wait") && !ownSlurm():
		return "it needs .ci/slurm-local"
	case strings.HasPrefix(block, "parallel ") && noParallel != nil:
		return "it needs GNU parallel"
	}
	return ""
}

// TestManual runs each page's commands in order, in a folder that holds the example
// listing. A YAML block is saved under the name in its first line, and solved.
func TestManual(t *testing.T) {
	t.Parallel()
	for _, page := range append(testkit.Must(filepath.Glob("../../docs/*.md"))(t), "../../README.md") {
		t.Run(filepath.Base(page), func(t *testing.T) {
			dir, content := t.TempDir(), string(testkit.Must(os.ReadFile(page))(t))
			testkit.Check(t, os.CopyFS(filepath.Join(dir, "docs", "examples"), os.DirFS("../../docs/examples")))
			for _, block := range fenced.FindAllStringSubmatch(content, -1) {
				script := strings.ReplaceAll(block[2], "bin/ruinsim", "ruinsim")
				if command := kubernetes.FindStringSubmatch(script); command != nil {
					var words []string
					testkit.Check(t, yaml.Unmarshal([]byte(command[1]), &words))
					script = "JOB_COMPLETION_INDEX=0; " + words[len(words)-1]
				} else if block[1] == "yaml" {
					name := namedFile.FindStringSubmatch(script)[1]
					testkit.Check(t, os.WriteFile(filepath.Join(dir, name), []byte(script), 0o644))
					script = "ruinsim solve " + name
				}
				if reason := elsewhere(script); reason != "" {
					t.Logf("not run here, as %s: %s", reason, script)
					continue
				}
				shell := exec.CommandContext(t.Context(), "sh", "-ec", script)
				shell.Dir = dir
				if said, err := shell.CombinedOutput(); err != nil {
					t.Errorf("%s: %v\n%s", script, err, said)
				}
			}
			for _, target := range link.FindAllStringSubmatch(content, -1) {
				if !exists(filepath.Join(filepath.Dir(page), target[1])) {
					t.Errorf("the link to %s is broken", target[1])
				}
			}
		})
	}
}

func TestManualListsEveryFlag(t *testing.T) {
	commands, usages := map[string][]string{}, []string{}
	for _, c := range rootCommand().Commands() {
		c.Flags().VisitAll(func(f *pflag.Flag) {
			value, usage := pflag.UnquoteUsage(f)
			if f.Name == "out" {
				usage, _, _ = strings.Cut(usage, " (")
			}
			row := "`" + strings.TrimSpace("--"+f.Name+" "+value) + "` | " + usage
			if commands[row] = append(commands[row], c.Name()); len(commands[row]) == 1 {
				usages = append(usages, row)
			}
		})
	}
	slices.Sort(usages)
	table := "| Flag | What it does | Commands |\n|---|---|---|\n"
	for _, row := range usages {
		table += "| " + row + " | " + strings.Join(commands[row], ", ") + " |\n"
	}
	testkit.Generated(t, "../../docs/commands.md", "flags", table)
}

func TestManualGivesTheOutcomeOfValidate(t *testing.T) {
	if os.Getenv("RUINSIM_TEST_ALL_TABLES") == "" {
		t.Skip("set RUINSIM_TEST_ALL_TABLES to recompute every table, which takes half a minute")
	}
	summary, _, _ := strings.Cut(start(t, "validate").exits(t, 0).stdout.String(), "\n\n")
	testkit.Generated(t, "../../docs/validation.md", "outcome", "```text\n"+summary+"\n```\n")
}
