package ari

import "testing"

func TestVersions(t *testing.T) {
	type abilities struct{ served, progress, evalSub, techCause bool }
	for name, want := range map[string]abilities{
		"1.8.32.3":                   {},
		"16.28.0~dfsg-0+deb11u4":     {},
		"certified/16.8-cert14":      {},
		"17.9.4":                     {},
		"18.0.0":                     {served: true},
		"18.26.4":                    {served: true},
		"certified-18.9-cert4":       {served: true},
		"19.8.1":                     {served: true},
		"GIT-20-1a2b3c4":             {served: true},
		"20.10.0":                    {served: true},
		"20.11.0":                    {true, false, true, false},
		"20.15.2":                    {true, false, true, false},
		"20.16.0":                    {true, true, true, false},
		"20.17.0-rc1":                {true, true, true, true},
		"21.5.0":                     {served: true},
		"21.6.0":                     {true, false, true, false},
		"21.11.0":                    {true, true, true, false},
		"21.12.0":                    {true, true, true, false},
		"22.0.0":                     {served: true},
		"22.1.0":                     {true, false, true, false},
		"22.5.2":                     {true, false, true, false},
		"22.6.0":                     {true, true, true, false},
		"22.10.1~dfsg+~cs6.17.60671": {true, true, true, true},
		"23.0.0":                     {true, true, true, false},
		"23.1.0":                     {true, true, true, true},
		"24.0.0":                     {true, true, true, true},
		"GIT-master-1a2b3c4":         {served: true},
		"GIT-16ab3c4":                {served: true},
		"":                           {served: true},
	} {
		v := parseVersion(name)
		if got := (abilities{v.check() == nil, v.has(progressRequest), v.has(evalSub), v.has(techCause)}); got != want {
			t.Errorf("%q: got %+v, want %+v", name, got, want)
		}
	}
}
