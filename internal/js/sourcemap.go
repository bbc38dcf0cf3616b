package js

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/hqlc/hqlc/internal/source"
)

// checkpointGap is how many bytes of source lie between two stored counts of UTF-16 units.
const checkpointGap = 32

// A mapper writes the mappings of a version 3 source map while the text is printed.
type mapper struct {
	file        *source.File
	lineStarts  []source.Pos
	checkpoints []int32 // UTF-16 units before every checkpointGap-th byte; nil if the file is ASCII

	mappings  []byte
	names     []string
	nameIndex map[string]int

	offset, column int // a place on the current line of the output, in bytes and in UTF-16 units

	// A mapping waits until the output moves on, since an inner node at the same place replaces it.
	waiting     bool
	waitingPos  source.Pos
	waitingName string

	// The fields of the last mapping written, from which the next is a difference.
	lastPos                                              source.Pos
	lastName                                             string
	lineHasMapping                                       bool
	lastColumn, lastLine, lastSourceColumn, lastNameSlot int
}

func newMapper(file *source.File) *mapper {
	m := &mapper{file: file, lineStarts: file.LineStarts(), mappings: make([]byte, 0, len(file.Text))}
	text := file.Text
	if utf16Length(text) != len(text) {
		for at, units := 0, 0; at <= len(text); at += checkpointGap {
			m.checkpoints = append(m.checkpoints, int32(units))
			units += utf16Length(text[at:min(at+checkpointGap, len(text))])
		}
	}
	return m
}

// utf16Length counts the units of the characters that start in text.
func utf16Length[Text string | []byte](text Text) int {
	units := len(text)
	for i := 0; i < len(text); i++ {
		if b := text[i]; b >= 0xF0 {
			units++
		} else if !utf8.RuneStart(b) {
			units--
		}
	}
	return units
}

// add maps the end of out to pos, and to name unless that is empty.
func (m *mapper) add(out []byte, pos source.Pos, name string) {
	if len(out) > m.offset {
		m.flush()
		m.column += utf16Length(out[m.offset:])
		m.offset = len(out)
	}
	m.waiting, m.waitingPos, m.waitingName = true, pos, name
}

// newline notes that a line of the output starts at offset.
func (m *mapper) newline(offset int) {
	m.flush()
	m.mappings = append(m.mappings, ';')
	m.offset, m.column, m.lastColumn, m.lineHasMapping = offset, 0, 0, false
}

func (m *mapper) flush() {
	repeats := m.lineHasMapping && m.waitingPos == m.lastPos && m.waitingName == m.lastName
	if !m.waiting || repeats {
		m.waiting = false
		return
	}
	m.lastPos, m.lastName = m.waitingPos, m.waitingName
	if m.lineHasMapping {
		m.mappings = append(m.mappings, ',')
	}
	m.waiting, m.lineHasMapping = false, true
	line, column := m.locate(m.waitingPos)
	m.field(m.column, &m.lastColumn)
	m.mappings = append(m.mappings, 'A') // the one source
	m.field(line, &m.lastLine)
	m.field(column, &m.lastSourceColumn)
	if m.waitingName != "" {
		m.field(m.slotOf(m.waitingName), &m.lastNameSlot)
	}
}

func (m *mapper) slotOf(name string) int {
	slot, known := m.nameIndex[name]
	if !known {
		if m.nameIndex == nil {
			m.nameIndex = map[string]int{}
		}
		slot = len(m.names)
		m.nameIndex[name], m.names = slot, append(m.names, name)
	}
	return slot
}

// field writes value as a base-64 VLQ of its difference from *last, which it then replaces.
func (m *mapper) field(value int, last *int) {
	const digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
	bits := (value - *last) << 1
	if bits < 0 {
		bits = -bits | 1
	}
	for ; bits >= 32; bits >>= 5 {
		m.mappings = append(m.mappings, digits[bits&31|32])
	}
	m.mappings = append(m.mappings, digits[bits])
	*last = value
}

// locate returns the 0-based line and UTF-16 column of pos.
func (m *mapper) locate(pos source.Pos) (line, column int) {
	pos = m.file.Offset(pos)
	line = m.lastLine
	if pos < m.lineStarts[line] || line+1 < len(m.lineStarts) && pos >= m.lineStarts[line+1] {
		var atStart bool
		if line, atStart = slices.BinarySearch(m.lineStarts, pos); !atStart {
			line--
		}
	}
	return line, m.unitsBefore(pos) - m.unitsBefore(m.lineStarts[line])
}

func (m *mapper) unitsBefore(pos source.Pos) int {
	if m.checkpoints == nil {
		return int(pos)
	}
	return int(m.checkpoints[pos/checkpointGap]) + utf16Length(m.file.Text[pos-pos%checkpointGap:pos])
}

// finish returns the map as JSON.
func (m *mapper) finish(sourceName string) string {
	m.flush()
	var out strings.Builder
	out.Grow(len(m.file.Text)*9/8 + len(m.mappings) + 16*len(m.names) + 256)
	out.WriteString(`{"version":3,"sources":[`)
	writeJSON(&out, sourceName)
	out.WriteString(`],"sourcesContent":[`)
	writeJSON(&out, m.file.Text)
	out.WriteString(`],"names":[`)
	for i, name := range m.names {
		if i > 0 {
			out.WriteByte(',')
		}
		writeJSON(&out, name)
	}
	out.WriteString(`],"mappings":"`)
	out.Write(m.mappings)
	out.WriteString(`"}`)
	return out.String()
}

// writeJSON writes a JSON string. Unlike encoding/json it costs nothing at start-up.
func writeJSON(out *strings.Builder, text string) {
	if !utf8.ValidString(text) { // which is far quicker to find out
		text = strings.ToValidUTF8(text, "\uFFFD")
	}
	out.WriteByte('"')
	written := 0
	for i := 0; i < len(text); i++ {
		b := text[i]
		if b >= ' ' && b != '"' && b != '\\' {
			continue
		}
		out.WriteString(text[written:i])
		switch written = i + 1; b {
		case '"', '\\':
			out.Write([]byte{'\\', b})
		case '\n':
			out.WriteString(`\n`)
		default:
			out.Write(appendUnicodeEscape(nil, rune(b)))
		}
	}
	out.WriteString(text[written:])
	out.WriteByte('"')
}
