// Package features holds the supplementary services, a file for each, and the
// interface by which a program adds its own.
//
// A [Service] declares its keypad codes and its checks at call set-up, and keeps
// what each subscriber has set in a [Setting]. The keypad table, explain, the
// card and the usage records follow from that. Pass the service to
// telefonista.Main, and test it with package featurestest.
//
// Everything exported here is offered API and keeps working in later releases,
// except [NewSite], which takes the server's internal types.
package features
