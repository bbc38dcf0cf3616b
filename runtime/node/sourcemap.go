package node

import (
	"encoding/json"
	"sort"
	"strings"
	"unicode"
	"unicode/utf16"
)

// A sourceMap answers two questions that the usual readers do not: whether a
// line has no mapping at all, and which names the map holds for which identifiers.
type sourceMap struct {
	Sources        []string
	SourcesContent []string
	Names          []string
	Mappings       string

	lines [][]segment
	names map[string]string // by generated identifier
}

// A segment maps from a generated column on. source and name are -1 if absent.
type segment struct{ from, source, line, column, name int }

// readSourceMap returns nil if text is not a source map.
func readSourceMap(text string) *sourceMap {
	m := &sourceMap{}
	if json.Unmarshal([]byte(text), m) != nil {
		return nil
	}
	var state [5]int
	for line := range strings.SplitSeq(m.Mappings, ";") {
		var segments []segment
		state[0] = 0
		for encoded := range strings.SplitSeq(line, ",") {
			fields := addDeltas(&state, encoded)
			s := segment{state[0], state[1], state[2], state[3], state[4]}
			if fields < 4 || s.source >= len(m.Sources) {
				s.source = -1
			}
			if fields < 5 || s.name >= len(m.Names) {
				s.name = -1
			}
			if fields > 0 {
				segments = append(segments, s)
			}
		}
		m.lines = append(m.lines, segments)
	}
	return m
}

// addDeltas adds the base-64 VLQ numbers of a segment to state, and counts them.
func addDeltas(state *[5]int, encoded string) (fields int) {
	const digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
	value, shift := 0, 0
	for i := 0; i < len(encoded) && fields < len(state); i++ {
		digit := strings.IndexByte(digits, encoded[i])
		value |= digit & 31 << shift
		if shift += 5; digit&32 == 0 {
			state[fields] += value >> 1 * (1 - value&1*2)
			fields, value, shift = fields+1, 0, 0
		}
	}
	return fields
}

// find returns the segment that covers a generated position.
func (m *sourceMap) find(line, column int) (segment, bool) {
	if line < 0 || line >= len(m.lines) || len(m.lines[line]) == 0 {
		return segment{}, false
	}
	segments := m.lines[line]
	after := sort.Search(len(segments), func(i int) bool { return segments[i].from > column })
	s := segments[max(after-1, 0)]
	return s, s.source >= 0
}

// sourceName returns the name in the source of an identifier in code, the generated text.
func (m *sourceMap) sourceName(identifier, code string) string {
	if m.names == nil {
		m.names = map[string]string{}
		for i, line := range strings.SplitN(code, "\n", len(m.lines)) {
			m.collectNames(m.lines[i], line)
		}
	}
	if name, ok := m.names[identifier]; ok {
		return name
	}
	return identifier
}

func (m *sourceMap) collectNames(segments []segment, line string) {
	offset, column := 0, 0
	for _, s := range segments {
		if s.name < 0 {
			continue
		}
		offset += byteOffset(line[offset:], s.from-column)
		column = s.from
		identifier := line[offset:]
		for _, keyword := range [...]string{"async ", "function* ", "function ", "class "} {
			identifier = strings.TrimPrefix(identifier, keyword)
		}
		if end := strings.IndexFunc(identifier, endsIdentifier); end >= 0 {
			identifier = identifier[:end]
		}
		if _, known := m.names[identifier]; !known && identifier != "" {
			m.names[identifier] = m.Names[s.name]
		}
	}
}

func endsIdentifier(r rune) bool {
	return r != '_' && r != '$' && !unicode.IsLetter(r) && !unicode.IsDigit(r)
}

// byteOffset converts a column in UTF-16 units to an offset in line.
func byteOffset(line string, column int) int {
	for offset, r := range line {
		if column <= 0 {
			return offset
		}
		column -= utf16.RuneLen(r)
	}
	return len(line)
}

// lineStart returns the offset of a line, counted from 0.
func lineStart(text string, line int) int {
	offset := 0
	for ; line > 0; line-- {
		length := strings.IndexByte(text[offset:], '\n')
		if length < 0 {
			return len(text)
		}
		offset += length + 1
	}
	return offset
}

func lineAt(text string, line int) string {
	content, _, _ := strings.Cut(text[lineStart(text, line):], "\n")
	return strings.TrimSuffix(content, "\r")
}
