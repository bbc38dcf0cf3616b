package match

import "github.com/hqlc/hqlc/internal/arena"

// Scratch is the memory for programs that are lowered and then dropped. The core forms that come of
// them do not point into it. The zero value takes everything from the heap.
type Scratch struct {
	programs     *arena.Of[Program]
	nodes        *arena.Of[node]
	variables    *arena.Of[variable]
	instructions *arena.Of[instruction]
	occurrences  *arena.Of[occurrence]
	translators  *arena.Of[translator]
	values       *arena.Of[value]
	steps        *arena.Of[step]
}

var onHeap Scratch

// Arenas makes s allocate from new arenas, and returns them.
func (s *Scratch) Arenas() []arena.Arena {
	return []arena.Arena{
		start(&s.programs), start(&s.nodes), start(&s.variables), start(&s.instructions),
		start(&s.occurrences), start(&s.translators), start(&s.values), start(&s.steps),
	}
}

func start[T any](a **arena.Of[T]) arena.Arena {
	*a = new(arena.Of[T])
	return *a
}
