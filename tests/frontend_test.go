package tests

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hqlc/hqlc/internal/testenv"
)

// TestFrontend runs the Node.js tests in frontend/ against a fresh build of hqlc.
func TestFrontend(t *testing.T) {
	if testing.Short() {
		t.Skip("runs bundlers and a browser")
	}
	node := testenv.Node(t)
	if _, err := os.Stat("../node_modules/oldest-bundlers"); err != nil {
		testenv.Missing(t, "the npm packages are not installed: run npm ci")
	}
	dependOnSources(t, "frontend", "../npm", "../examples/web", "../docs", "../cmd", "../editors", "../playground", "../internal/playground")
	binary := filepath.Join(t.TempDir(), "hqlc")
	mustRun(t, "..", nil, "go", "build", "-o", binary, "./cmd/hqlc")

	suite := func(t *testing.T, name string, env ...string) {
		t.Log(mustRun(t, "frontend", append(env, "HQLC="+binary), node, "--test", "--test-reporter=spec", "--test-timeout=1200000", name+".test.js"))
	}
	for _, name := range []string{"service", "esbuild", "vite", "rollup", "vitest", "jsx", "vscode"} {
		t.Run(name, func(t *testing.T) { suite(t, name) })
	}
	t.Run("package", func(t *testing.T) {
		testenv.Tool(t, "npm")
		suite(t, "package")
	})
	for _, name := range []string{"pages", "refresh", "web", "playground"} {
		t.Run(name, func(t *testing.T) { suite(t, name, "CHROMIUM="+testenv.Tool(t, "chromium")) })
	}
}

// TestInstallFromGit installs hqlc as a user of the published module would. Git serves a copy of the
// working tree under the module's URL, and the user's module cache serves the dependencies, read-only.
func TestInstallFromGit(t *testing.T) {
	if testing.Short() {
		t.Skip("compiles every dependency again")
	}
	const module = "github.com/hqlc/hqlc"
	git := testenv.Tool(t, "git")
	checkout, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	mustRun(t, checkout, nil, "go", "mod", "download")
	downloads := filepath.Join(strings.TrimSpace(mustRun(t, checkout, nil, "go", "env", "GOMODCACHE")), "cache", "download")

	origin, home := t.TempDir(), t.TempDir()
	env := []string{
		"GIT_CONFIG_GLOBAL=" + os.DevNull,
		"GIT_CONFIG_NOSYSTEM=1",
		"GIT_ALLOW_PROTOCOL=file",
		"GIT_CONFIG_COUNT=1",
		"GIT_CONFIG_KEY_0=url.file://" + origin + ".insteadOf",
		"GIT_CONFIG_VALUE_0=https://" + module,
		"GOPRIVATE=" + module,
		"GONOPROXY=" + module,
		"GOPROXY=file://" + downloads,
		"GOSUMDB=off",
		"GOMODCACHE=" + filepath.Join(home, "modules"),
		"GOBIN=" + home,
		"GOFLAGS=-modcacherw -trimpath", // removable afterwards, and cached from one run to the next
	}
	mustRun(t, origin, env, git, "init", "--bare", "--initial-branch=main")
	inCopy := []string{"--git-dir", origin, "--work-tree", checkout, "-c", "user.name=test", "-c", "user.email=test@localhost"}
	mustRun(t, checkout, env, git, append(inCopy, "add", "--all")...)
	mustRun(t, checkout, env, git, append(inCopy, "commit", "--message", "Copy the working tree")...)

	mustRun(t, home, env, "go", "install", module+"/cmd/hqlc@latest")
	got := mustRun(t, home, nil, filepath.Join(home, "hqlc"), "eval", "--json", "(match [1 2 3] (case [_ & more] (vec (map inc more))))")
	if want := "[3,4]\n"; got != want {
		t.Errorf("the installed hqlc printed %q, want %q", got, want)
	}
}

// mustRun runs a program with additions to the environment, and returns its standard output.
func mustRun(t *testing.T, dir string, env []string, program string, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir, cmd.Stderr = dir, &stderr
	cmd.Env = append(cmd.Environ(), env...)
	stdout, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s%s", cmd, err, stdout, stderr.String())
	}
	return string(stdout)
}

// dependOnSources lists folders that only child processes read, so that a change in one of them
// invalidates the result that go test has cached.
func dependOnSources(t *testing.T, folders ...string) {
	t.Helper()
	for _, folder := range folders {
		if err := filepath.WalkDir(folder, func(_ string, _ fs.DirEntry, err error) error { return err }); err != nil {
			t.Fatal(err)
		}
	}
}
