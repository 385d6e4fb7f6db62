package office

import (
	"net"
	"testing"
)

// Serve listens on loopback until the test ends, and hands each connection to handle.
func Serve(t testing.TB, handle func(net.Conn)) (address string) {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { listener.Close() })
	go func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			go func() {
				defer conn.Close()
				handle(conn)
			}()
		}
	}()
	return listener.Addr().String()
}

// Relay returns an address that stands in front of the PBX's control port.
// Pass gets both ends of each connection, and moves the bytes between them.
func (o *Office) Relay(pass func(client, pbx net.Conn)) (address string) {
	o.t.Helper()
	return Serve(o.t, func(client net.Conn) {
		if pbx, err := net.Dial("tcp", o.lab.ControlAddress().String()); err == nil {
			defer pbx.Close()
			pass(client, pbx)
		}
	})
}
