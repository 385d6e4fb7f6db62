name: telefonista
arch: ${ARCH}
version: ${DEB_VERSION}
version_schema: none
section: comm
maintainer: The Telefonista project <telefonista@localhost>
description: |
  Supplementary services by keypad codes, beside Asterisk or FreeSWITCH
  Forwarding, do not disturb, barring, call completion, conference and more for
  ordinary SIP phones, with Portuguese and English texts and announcements.
depends:
  - adduser
  - redis-server (>= 5:7.0)
contents:
  - {src: bin/telefonista, dst: /usr/bin/telefonista}
  - {src: packaging/telefonista.service, dst: /usr/lib/systemd/system/telefonista.service, file_info: {mode: 0644}}
  - {src: packaging/telefonista.yaml, dst: /etc/telefonista/telefonista.yaml, type: config|noreplace, file_info: {mode: 0640}}
  - {src: dist/telefonista.bash, dst: /usr/share/bash-completion/completions/telefonista, file_info: {mode: 0644}}
  - {src: dist/telefonista.zsh, dst: /usr/share/zsh/vendor-completions/_telefonista, file_info: {mode: 0644}}
  - {src: dist/telefonista.fish, dst: /usr/share/fish/vendor_completions.d/telefonista.fish, file_info: {mode: 0644}}
  - {src: dist/man/*.1.gz, dst: /usr/share/man/man1/, file_info: {mode: 0644}}
  - {src: README.md, dst: /usr/share/doc/telefonista/README.md}
  - {src: docs/*.md, dst: /usr/share/doc/telefonista/docs/}
scripts:
  postinstall: packaging/postinst
  preremove: packaging/prerm
  postremove: packaging/postrm
