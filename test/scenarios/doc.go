// Package scenarios shows each service with real SIP phones, on a real PBX
// with a real Redis. It has only tests, and none of them knows which PBX it is.
package scenarios
