// Secretary is Telefonista with one service more: a manager's calls go to a
// secretary, except from listed callers. Try it with "go run . lab".
package main

import "telefonista"

func main() { telefonista.Main(secretary) }
