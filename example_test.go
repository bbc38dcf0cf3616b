package hqlc_test

import (
	"errors"
	"fmt"
	"log"
	"strings"

	"github.com/hqlc/hqlc"
)

func ExampleCompile() {
	result, err := hqlc.Compile("area.hql", []byte(`(export (fn area [w h] (* w h)))`), hqlc.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(result.Code)
	// Output:
	// export function area(w, h) {
	//   return w * h;
	// }
}

func ExampleErrorList() {
	_, err := hqlc.Compile("main.hql", []byte("(let é 1)\n(export [é gone])"), hqlc.Options{})
	if list, ok := errors.AsType[hqlc.ErrorList](err); ok {
		for _, d := range list {
			fmt.Println(d.Path, d.Line, d.Column, d.LineText)
		}
	}
	// Output: main.hql 2 12 (export [é gone])
}

// A bundler's plugin keeps one Compiler, starts a Build for each of the bundler's
// runs, and serves the library as a virtual module.
func ExampleCompiler() {
	compiler := hqlc.NewCompiler(hqlc.Options{Optimize: true, ForBundler: true})
	result, err := compiler.NewBuild().Compile("main.hql", []byte(`(export default (partition 2 [1 2 3 4]))`))
	if err != nil {
		log.Fatal(err)
	}
	library, err := compiler.Library()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Contains(result.Code, hqlc.LibrarySpecifier), strings.Contains(library, "function partition("))
	// Output: true true
}
