package driver

import (
	"path/filepath"
	"strings"

	"github.com/hqlc/hqlc/internal/vfs"
)

// IsPath reports whether a specifier names a file, rather than a package or a URL.
func IsPath(specifier string) bool {
	return strings.HasPrefix(specifier, "./") || strings.HasPrefix(specifier, "../") ||
		strings.HasPrefix(specifier, "/") && !strings.HasPrefix(specifier, "//") ||
		filepath.VolumeName(specifier) != "" && filepath.IsAbs(specifier)
}

// IsHQL reports whether a specifier is the path of an HQL file.
func IsHQL(specifier string) bool {
	return strings.HasSuffix(specifier, ".hql") && IsPath(specifier)
}

// SiblingSpecifier turns the specifier of an HQL file into that of the JavaScript beside it.
func SiblingSpecifier(specifier string) string { return withExtension(specifier, ".js") }

func withExtension(specifier, extension string) string {
	if IsHQL(specifier) {
		return strings.TrimSuffix(specifier, ".hql") + extension
	}
	return specifier
}

// RelativeSpecifier returns the specifier by which a module in folder imports path.
func RelativeSpecifier(folder, path string) string {
	relative, err := filepath.Rel(folder, path)
	if err != nil {
		return filepath.ToSlash(path)
	}
	if relative = filepath.ToSlash(relative); strings.HasPrefix(relative, "../") {
		return relative
	}
	return "./" + relative
}

// NameLike names a file as the user named another: absolutely, or from the working folder.
func NameLike(given, path string) string { return nameLike(vfs.Disk, given, path) }

func nameLike(files vfs.FS, given, path string) string {
	if filepath.IsAbs(given) {
		return path
	}
	if relative, err := filepath.Rel(files.RealPath("."), path); err == nil {
		return relative
	}
	return path
}

// CommonFolder returns the deepest folder that holds all of some absolute folders.
func CommonFolder(folders []string) string {
	common := folders[0]
	for _, folder := range folders[1:] {
		for {
			if relative, err := filepath.Rel(common, folder); err != nil || filepath.IsLocal(relative) {
				break
			}
			common = filepath.Dir(common)
		}
	}
	return common
}

// RealPath returns the absolute path of a file on the disk with every symbolic link followed,
// as far as the file and its folders exist.
func RealPath(path string) string { return vfs.Disk.RealPath(path) }
