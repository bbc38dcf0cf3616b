// Package preload, on being linked, indexes the library while Go sets up the rest of the command's packages.
package preload

import "github.com/hqlc/hqlc/macro"

func init() { go macro.Library() }
