// Telefonista gives SIP phones the ETSI supplementary services by keypad codes.
package main

import "telefonista"

func main() { telefonista.Main() }
