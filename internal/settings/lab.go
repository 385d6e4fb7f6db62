package settings

// Lab says where the on-screen phones register. The lab writes it, and it is empty anywhere else.
type Lab struct {
	SIP      string   `koanf:"sip"`
	Password string   `koanf:"password"`
	Accounts []string `koanf:"accounts"`
}
