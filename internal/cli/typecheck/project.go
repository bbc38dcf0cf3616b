package typecheck

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/hqlc/hqlc/internal/driver"
)

const installAdvice = "install it with: npm install --save-dev typescript@^7.1"

// nearest returns the closest path of that name in folder or above it, or "".
func nearest(folder, name string) string {
	for {
		path := filepath.Join(folder, name)
		if _, err := os.Stat(path); err == nil {
			return path
		}
		if filepath.Dir(folder) == folder {
			return ""
		}
		folder = filepath.Dir(folder)
	}
}

// findCompiler returns the command that runs the TypeScript of the project that holds folder.
func findCompiler(folder string) ([]string, error) {
	manifest := nearest(folder, "node_modules/typescript/package.json")
	if manifest == "" {
		return nil, errors.New("--types needs TypeScript 7.1 or later in the project; " + installAdvice)
	}
	var installed struct{ Version string }
	data, err := os.ReadFile(manifest)
	if err == nil {
		err = json.Unmarshal(data, &installed)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", manifest, err)
	}
	if !hasContentMappers(installed.Version) {
		return nil, fmt.Errorf("--types needs TypeScript 7.1 or later, and the project has %s; %s", installed.Version, installAdvice)
	}
	home := filepath.Dir(driver.RealPath(manifest))
	if program := nearest(home, "node_modules/"+nativeCompiler()); program != "" {
		return []string{program}, nil
	}
	return []string{"node", filepath.Join(home, "bin", "tsc")}, nil
}

func hasContentMappers(version string) bool {
	var numbers []int
	for part := range strings.SplitSeq(version, ".") {
		number, _ := strconv.Atoi(part)
		numbers = append(numbers, number)
	}
	return slices.Compare(numbers, []int{7, 1}) >= 0
}

// nativeCompiler returns the program that TypeScript's script would start, which spares starting Node.
func nativeCompiler() string {
	system, architecture, program := runtime.GOOS, strings.Replace(runtime.GOARCH, "amd64", "x64", 1), "tsc"
	if system == "windows" {
		system, program = "win32", "tsc.exe"
	}
	return "@typescript/typescript-" + system + "-" + architecture + "/lib/" + program
}

type object = map[string]any

// A project is the files that one tsconfig.json governs, or that have none.
type project struct {
	config string // "" if there is none
	files  []string
}

// folder is where the project's packages are looked for.
func (p *project) folder() string {
	if p.config != "" {
		return filepath.Dir(p.config)
	}
	return filepath.Dir(p.files[0])
}

// canary is a file with a type error. If that goes unreported, something has kept TypeScript from checking types.
const canary = "hqlc-canary.ts"

// write makes a temporary folder with a tsconfig.json for just the project's files, and a mapper that
// runs the given command. It lies in node_modules, from where the project's packages are found.
func (p *project) write(mapper []string) (folder string, err error) {
	if folder, err = os.MkdirTemp(nearest(p.folder(), "node_modules"), ".hqlc-"); err != nil {
		if folder, err = os.MkdirTemp("", "hqlc-"); err != nil {
			return "", err
		}
	}
	const mapperName = "hqlc-mapper"
	config := object{
		"extends": "./defaults.json",
		"files":   append([]string{canary}, p.files...), "include": p.ambientFiles(), "compilerOptions": p.options(),
		"contentMappers": []object{{"package": mapperName, "extensions": []string{".hql"}}},
	}
	if p.config != "" {
		config["extends"] = []string{"./defaults.json", p.config}
	}
	manifest := object{"name": mapperName, "version": "1.0.0", "typescript": object{"contentMapper": object{"exec": mapper}}}
	return folder, errors.Join(
		writeJSON(filepath.Join(folder, "tsconfig.json"), config),
		writeJSON(filepath.Join(folder, "defaults.json"), object{"compilerOptions": object{"jsx": "preserve", "types": []string{"*"}}}),
		os.WriteFile(filepath.Join(folder, canary), []byte("export const canary: never = 1;\n"), 0o666),
		writeJSON(filepath.Join(folder, "node_modules", mapperName, "package.json"), manifest))
}

// ambientFiles returns patterns for the declarations of globals that the project may have.
func (p *project) ambientFiles() []string {
	if p.config == "" {
		return []string{}
	}
	return []string{filepath.ToSlash(filepath.Join(p.folder(), "**", "*.d.ts"))}
}

// options turns off what is about emitting, and the lints that hqlc has warnings of its own for.
func (p *project) options() object {
	options := object{
		"noEmit": true, "noCheck": false, "skipLibCheck": true, "allowImportingTsExtensions": true,
		"composite": false, "incremental": false, "tsBuildInfoFile": nil, "rootDir": filepath.VolumeName(p.folder()) + "/",
		"declaration": false, "declarationMap": false, "declarationDir": nil, "emitDeclarationOnly": false, "isolatedDeclarations": false,
		"noUnusedLocals": false, "noUnusedParameters": false, "verbatimModuleSyntax": false, "isolatedModules": false,
		"noPropertyAccessFromIndexSignature": false,
	}
	if p.config == "" {
		options["strict"], options["target"], options["module"] = true, "esnext", "preserve"
	}
	return options
}

func writeJSON(path string, value any) error {
	data, err := json.Marshal(value)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return os.WriteFile(path, data, 0o666)
}
