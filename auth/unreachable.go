package auth

import (
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"io"
	"net"
	"net/url"
	"runtime"
	"syscall"

	"tokentray/auth/phrase"
)

// unreachable explains a request that got no usable reply. wrote says whether it had left.
func (c *Client) unreachable(err error, target *url.URL, wrote bool, secrets []string) *phrase.Error {
	var (
		dns         *net.DNSError
		certificate *tls.CertificateVerificationError
		timeout     net.Error
		notTLS      tls.RecordHeaderError
		explained   *phrase.Error
	)
	p, fault := c.Provider, phrase.Saying(nil)
	fault.ReplyLost = wrote
	about := phrase.With{"Provider": p.Name, "Host": phrase.Printable(target.Host), "Reason": redact(err.Error(), secrets)}
	timedOut := errors.As(err, &timeout) && timeout.Timeout()
	switch {
	case errors.As(err, &explained): // The transport knows best, as of its proxy.
		fault.Message = explained.Message
	case errors.Is(err, errTooLarge):
		fault.ReplyLost, fault.Message = true, p.inSentence("{{.Provider}} sent a reply that is far too large or too deeply nested.").And(phrase.Of(phrase.TryLater))
	case errors.As(err, &certificate):
		fault.ReplyLost, fault.Message = false, p.explainCertificate(certificate)
	case errors.As(err, &dns):
		fault.Message = phrase.Of("Could not reach {{.Provider}} ({{.Host}} was not found). Check the internet connection, and that address.", about)
	case wrote && timedOut:
		fault.Message = p.inSentence("{{.Provider}} did not answer in time.").And(phrase.Of(phrase.TryLater))
	case wrote && (errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)):
		fault.Message = p.inSentence("The connection to {{.Provider}} was closed before its reply had come.").And(phrase.Of(phrase.TryLater))
	case wrote:
		fault.Message = phrase.Of(phrase.Unreadable, about).And(phrase.Of(phrase.TryLater))
	case errors.As(err, &notTLS):
		fault.Message = phrase.Of("Could not reach {{.Provider}} ({{.Host}} does not answer with HTTPS). Check that address, and whether this network has a login page.", about)
	case errors.Is(err, syscall.ECONNREFUSED), errors.Is(err, wsaConnectionRefused):
		fault.Message = phrase.Of("Could not reach {{.Provider}} ({{.Host}} refused the connection). Its server is not running, or a firewall blocks it.", about)
	case timedOut:
		fault.Message = p.inSentence("Could not reach {{.Provider}} (the connection timed out). Check the internet connection.")
	default:
		fault.Message = phrase.Of(phrase.Unreachable, about)
	}
	return fault
}

func (p *Provider) explainCertificate(err *tls.CertificateVerificationError) phrase.Text {
	if invalid, found := errors.AsType[x509.CertificateInvalidError](err.Err); found && invalid.Reason == x509.Expired {
		return p.inSentence("The security certificate of {{.Provider}} has expired or is not valid yet. Check this computer's date and time. If they are right, the provider must renew it.")
	}
	if _, found := errors.AsType[x509.HostnameError](err.Err); found || len(err.UnverifiedCertificates) == 0 {
		return p.inSentence("The security certificate for {{.Provider}} belongs to another address. Check the address, and whether this network has a login page.")
	}
	signer := err.UnverifiedCertificates[len(err.UnverifiedCertificates)-1].Issuer
	text := phrase.Of("The security certificate of {{.Provider}} was issued by “{{.Authority}}”, which this computer does not trust. If that is you, your employer or your antivirus program, add its certificate to the system's trusted certificates, and restart Tokentray.",
		phrase.With{"Provider": p.Name, "Authority": phrase.Printable(cmp.Or(signer.CommonName, signer.String()))})
	if runtime.GOOS == "linux" {
		text = text.And(phrase.Of("To trust it in Tokentray only, set SSL_CERT_FILE to that certificate's file."))
	}
	return text
}
