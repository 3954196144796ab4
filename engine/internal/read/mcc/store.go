package mcc

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// Store finds contest instances, which are named as in 2020/Dekker-PT-010.
type Store struct {
	// Folder or Mirror, a URL, is looked in first. Either holds INSTANCE.tgz, directly or under YEAR/.
	Folder, Mirror string
	// Cache is the folder for downloads, or empty if the user has none.
	Cache string
	// Origin is the URL of last resort, with %s for the year.
	Origin string
	// Patience is how long a server may stay silent.
	Patience time.Duration
	// Progress, if set, gets the bytes downloaded and the total, which is -1 if it is not known.
	Progress func(done, total int64)
}

// The years that the origin has.
const firstYear, lastYear = "2020", "2023"

// UserStore returns the store that ENPAC_MCC and the user's cache folder make.
func UserStore() Store {
	s := Store{Origin: "https://yanntm.github.io/pnmcc-models-%s/INPUTS", Patience: 30 * time.Second}
	where := os.Getenv("ENPAC_MCC")
	if strings.HasPrefix(where, "http://") || strings.HasPrefix(where, "https://") {
		s.Mirror = strings.TrimRight(where, "/")
	} else {
		s.Folder = strings.TrimPrefix(where, "file://")
	}
	if cache, err := os.UserCacheDir(); err == nil {
		s.Cache = filepath.Join(cache, "enpac", "mcc")
	}
	return s
}

// split lets only those characters through that are safe in a path and a URL, and the extra ones.
func split(name, extra string) (year, instance string, err error) {
	const digits, others = "0123456789", "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_."
	year, instance, _ = strings.Cut(name, "/")
	if len(year) != 4 || strings.Trim(year, digits) != "" || instance == "" || instance[0] == '.' || strings.Trim(instance, digits+others+extra) != "" {
		return "", "", errors.New("write a contest instance as mcc:YEAR/INSTANCE, such as mcc:2020/Dekker-PT-010")
	}
	return year, strings.TrimSuffix(instance, ".tgz"), nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func (s Store) folders(year string) []string {
	if s.Folder == "" {
		return nil
	}
	return []string{filepath.Join(s.Folder, year), s.Folder}
}

// Find returns the path of an instance's archive or folder, and downloads it if it must.
func (s Store) Find(ctx context.Context, name string) (string, error) {
	year, instance, err := split(name, "")
	if err != nil {
		return "", err
	}
	for _, folder := range s.folders(year) {
		base := filepath.Join(folder, instance)
		if exists(base + ".tgz") {
			return base + ".tgz", nil
		}
		if exists(filepath.Join(base, "model.pnml")) {
			return base, nil
		}
	}
	return s.fetch(ctx, year, instance)
}

// fetch tries the mirror, the cache and the origin, in that order. A copy that came from the mirror stands for it.
func (s Store) fetch(ctx context.Context, year, instance string) (string, error) {
	var tried []string
	if s.Folder != "" && exists(s.Folder) {
		tried = append(tried, "it is not in "+s.Folder+" (ENPAC_MCC)")
	} else if s.Folder != "" {
		tried = append(tried, "ENPAC_MCC names "+s.Folder+", which does not exist")
	}
	file := instance + ".tgz"
	const advice = "set ENPAC_MCC to a folder that holds "
	if s.Cache == "" {
		return "", errors.New(strings.Join(append(tried, "there is no cache folder to download into", advice+file), "; "))
	}
	cached := filepath.Join(s.Cache, year, file)
	download := func(server string, urls ...string) bool {
		err := s.downloadFirst(ctx, urls, cached)
		if err != nil {
			tried = append(tried, err.Error())
		} else {
			noteServer(cached, server)
		}
		return err == nil
	}
	if s.Mirror != "" && (exists(cached) && cameFrom(cached, s.Mirror) || download(s.Mirror, s.Mirror+"/"+year+"/"+file, s.Mirror+"/"+file)) {
		return cached, nil
	}
	switch {
	case ctx.Err() != nil:
	case exists(cached):
		return cached, nil
	case year < firstYear || year > lastYear:
		tried = append(tried, "only the years "+firstYear+" to "+lastYear+" can be downloaded")
	case download(s.Origin, fmt.Sprintf(s.Origin, year)+"/"+file):
		return cached, nil
	}
	if ctx.Err() != nil {
		return "", context.Cause(ctx)
	}
	return "", errors.New(strings.Join(append(tried, "it is not in the cache", advice+file), "; "))
}

// Match returns the instances that a pattern such as 2020/Dekker-PT-* stands for, in order.
// A server cannot be listed, so it looks in the folder, or without one in the cache.
func (s Store) Match(pattern string) ([]string, error) {
	year, instances, err := split(pattern, "*?[]^")
	if err != nil {
		return nil, err
	}
	if !strings.ContainsAny(instances, "*?[") {
		return []string{year + "/" + instances}, nil
	}
	folders, where := s.folders(year), s.Folder+" (ENPAC_MCC)"
	if folders == nil && s.Cache != "" {
		folders, where = []string{filepath.Join(s.Cache, year)}, "the cache"
	}
	var names []string
	for _, folder := range folders {
		entries, _ := os.ReadDir(folder) // only one of the layouts need exist
		for _, entry := range entries {
			instance, packed := strings.CutSuffix(entry.Name(), ".tgz")
			matches, err := path.Match(instances, instance)
			if err != nil {
				return nil, err
			}
			if matches && !strings.HasPrefix(instance, ".") && (packed || exists(filepath.Join(folder, instance, "model.pnml"))) {
				names = append(names, year+"/"+instance)
			}
		}
	}
	if len(names) == 0 {
		return nil, fmt.Errorf("no instance in %s matches: a pattern needs ENPAC_MCC to name a folder that holds the archives", where)
	}
	slices.Sort(names)
	return slices.Compact(names), nil
}
