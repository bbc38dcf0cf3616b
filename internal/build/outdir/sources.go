package outdir

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/vfs"
)

// Sources are the files that some paths on the command line stand for.
type Sources struct {
	Files []string // named from the paths as given
	Root  string   // the real folder that holds all the paths
}

// Find lists the files among paths, and the sources in the folders among them.
func Find(paths []string) (sources Sources, err error) {
	var folders []string
	for _, path := range paths {
		if vfs.Follow(vfs.Disk, path) != vfs.Folder {
			sources.Files = append(sources.Files, path) // the compiler says so if it is missing
			folders = append(folders, driver.RealPath(filepath.Dir(path)))
			continue
		}
		folders = append(folders, driver.RealPath(path))
		files, err := SourcesIn(path)
		if err != nil {
			return Sources{}, err
		}
		sources.Files = append(sources.Files, files...)
	}
	if len(sources.Files) == 0 {
		return Sources{}, fmt.Errorf("there are no .hql files in %s", strings.Join(paths, " or "))
	}
	sources.Root = driver.CommonFolder(folders)
	return sources, nil
}

// SourcesIn lists the .hql files in a folder, apart from those in node_modules and those hidden by a leading dot.
func SourcesIn(folder string) (files []string, err error) {
	err = vfs.Walk(vfs.Disk, folder, func(name string, entry vfs.Entry) (enter bool) {
		hidden := strings.HasPrefix(entry.Name, ".")
		if entry.Kind != vfs.Folder && !hidden && strings.HasSuffix(name, ".hql") {
			if strings.HasPrefix(folder, "./") && !strings.HasPrefix(name, ".") {
				name = "./" + name
			}
			files = append(files, name)
		}
		return !hidden && entry.Name != "node_modules"
	})
	return files, err
}
