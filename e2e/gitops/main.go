// Command gitops prints what GitOps tools make of the resource on standard input: the answer of an Argo CD health
// script, run by the Lua interpreter that Argo CD uses and with as few libraries, and the answer of kstatus.
package main

import (
	"encoding/json"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/fluxcd/cli-utils/pkg/kstatus/status"
	lua "github.com/yuin/gopher-lua"
	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: gitops LUA-SOURCE < resource.json")
	}
	input, err := io.ReadAll(os.Stdin)
	check(err)

	var resource unstructured.Unstructured
	check(resource.UnmarshalJSON(input))
	result, err := status.Compute(&resource)
	check(err)

	var plain any
	check(json.Unmarshal(input, &plain))
	state := lua.NewState(lua.Options{SkipOpenLibs: true})
	defer state.Close()
	lua.OpenBase(state)
	state.SetGlobal("obj", toLua(state, plain))
	check(state.DoString(os.Args[1]))
	health := state.CheckTable(-1)

	fmt.Printf("%s %s: %s\n", health.RawGetString("status"), result.Status, health.RawGetString("message"))
}

func toLua(state *lua.LState, value any) lua.LValue {
	switch typed := value.(type) {
	case map[string]any:
		table := state.NewTable()
		for name, field := range typed {
			table.RawSetString(name, toLua(state, field))
		}
		return table
	case []any:
		table := state.NewTable()
		for _, item := range typed {
			table.Append(toLua(state, item))
		}
		return table
	case string:
		return lua.LString(typed)
	case float64:
		return lua.LNumber(typed)
	case bool:
		return lua.LBool(typed)
	}
	return lua.LNil
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
