package office

import (
	"fmt"
	"path/filepath"

	"telefonista/internal/lab"
)

// Program is a softphone with a console.
type Program struct {
	Binary string
	setup  func(l *lab.Lab, user, dir string) programSetup
	// These are its commands, or how they begin.
	status, dial, answer, keys, hangup, quit string
	// These are parts of what it prints.
	registered, ended string
}

// programSetup keeps a program on loopback, with files for its microphone and its earpiece.
type programSetup struct {
	files    map[string]string
	args     []string
	commands []string
}

// Baresip is Debian's baresip-core.
var Baresip = Program{
	Binary: "baresip",
	setup: func(l *lab.Lab, user, dir string) programSetup {
		return programSetup{
			files: map[string]string{"accounts": l.BaresipAccount(user) + "\n", "config": fmt.Sprintf(baresipConfig, dir, voiceFile)},
			args:  []string{"-4", "-f", dir},
		}
	},
	status: "/reginfo", dial: "/dial ", answer: "/accept", keys: "/sndcode ", hangup: "/hangup", quit: "/quit",
	registered: "200 OK", ended: "session closed",
}

const baresipConfig = `sip_listen 127.0.0.1:0
net_interface 127.0.0.1
audio_source aufile,%[1]s/%[2]s
audio_player aubridge,earpiece
audio_alert aubridge,bell
snd_path %[1]s
module_path /usr/lib/baresip/modules
module stdio.so
module g711.so
module aufile.so
module aubridge.so
module sndfile.so
module_tmp account.so
module_app menu.so
`

// Linphone is Debian's linphone-cli.
var Linphone = Program{
	Binary: "linphonec",
	setup: func(l *lab.Lab, user, dir string) programSetup {
		return programSetup{
			// It makes no call without a folder for its database.
			files: map[string]string{"linphonerc": lab.LinphonePorts + linphoneConfig, ".local/share/linphone/.keep": ""},
			args:  []string{"-c", filepath.Join(dir, "linphonerc")},
			commands: []string{
				"soundcard use files", "play " + filepath.Join(dir, voiceFile), "record " + filepath.Join(dir, "dec.wav"),
				l.LinphoneAccount(user),
			},
		}
	},
	status: "status register", dial: "call ", answer: "answer", hangup: "terminate", quit: "quit",
	registered: "registered, identity", ended: "ended",
}

// linphoneConfig goes on in the section [sip]. Its features lack the concealment of
// late packets, which stretches an announcement beyond recognition.
const linphoneConfig = `bind_address=127.0.0.1
use_ipv6=0
guess_hostname=0
contact=sip:linphone@127.0.0.1
auto_net_state_mon=0
register_only_when_network_is_up=0
[rtp]
bind_address=127.0.0.1
audio_rtp_port=-1
[sound]
features=EC|EQUALIZER|VOL|VOL_SND|VOL_RCV|DTMF|DTMF_ECHO|MIXED_RECORDING|LOCAL_PLAYING|REMOTE_PLAYING
[net]
firewall_policy=0
dns_srv_enabled=0
[misc]
version_check_url_root=
`
