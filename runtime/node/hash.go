package node

import (
	"crypto/hmac"
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha3"
	"crypto/sha512"
	"hash"

	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

// newHash returns the state of a hash, or null if there is none of that name. With a key, it is an HMAC.
func (h *Host) newHash(name string, key goja.Value) goja.Value {
	start := map[string]func() hash.Hash{
		"md5": md5.New, "sha1": sha1.New, "sha224": sha256.New224, "sha256": sha256.New,
		"sha384": sha512.New384, "sha512": sha512.New, "sha512-224": sha512.New512_224, "sha512-256": sha512.New512_256,
		"sha3-224": func() hash.Hash { return sha3.New224() }, "sha3-256": func() hash.Hash { return sha3.New256() },
		"sha3-384": func() hash.Hash { return sha3.New384() }, "sha3-512": func() hash.Hash { return sha3.New512() },
	}[name]
	if start == nil {
		return goja.Null()
	} else if !engine.IsNil(key) {
		return h.hashState(hmac.New(start, h.bytes(key)))
	}
	return h.hashState(start())
}

func (h *Host) hashState(state hash.Hash) goja.Value {
	return h.record(
		"size", state.Size(),
		"update", func(data goja.Value) { state.Write(h.bytes(data)) },
		"digest", func() goja.ArrayBuffer { return h.engine.VM.NewArrayBuffer(state.Sum(nil)) },
		"copy", func() goja.Value { return h.hashState(engine.Must(state.(hash.Cloner).Clone())) },
	)
}
