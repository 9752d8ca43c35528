import { once } from "node:events";
import { text } from "node:stream/consumers";
import { SMTPServer } from "smtp-server";

/** A real SMTP server that asks for an account and keeps what it accepts. */
export async function startMailServer() {
  const inbox: { to: string[]; message: string; link: string }[] = [];
  const smtp = new SMTPServer({
    disabledCommands: ["STARTTLS"],
    allowInsecureAuth: true,
    disableReverseLookup: true,
    onAuth: ({ username, password }, _, done) =>
      password === "p@ss" ? done(null, { user: username }) : done(new Error("No")),
    async onData(stream, { envelope }, done) {
      const message = (await text(stream)).replaceAll("=\r\n", "").replaceAll("=3D", "=");
      await mail.beforeAccepting().then(() => {
        inbox.push({
          to: envelope.rcptTo.map(({ address }) => address),
          message,
          link: /http\S+token=\S+/.exec(message)?.[0],
        });
        done();
      }, done);
    },
  });
  await once(smtp.listen(0, "127.0.0.1"), "listening");

  const mail = {
    url: `smtp://mug:p%40ss@127.0.0.1:${smtp.server.address().port}`,
    to: (email: string) => inbox.filter(({ to }) => to.includes(email)),
    /** Lets a test refuse a message, or hold it up. */
    beforeAccepting: async () => {},
    refuseNext() {
      mail.beforeAccepting = async () => {
        mail.beforeAccepting = async () => {};
        throw Object.assign(new Error("Mailbox full"), { responseCode: 552 });
      };
    },
    close: () => new Promise((closed) => smtp.close(closed)),
  };
  return mail;
}
