"use client";

import { Plus, SquareTerminal } from "lucide-react";
import { type ReactNode, useState } from "react";
import { request } from "@/components/api/request";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Section } from "@/components/ui/card";
import { LocalTime } from "@/components/ui/local-time";
import { ConfirmedAction } from "./confirmed-action";
import type { CredentialProps } from "./credential-props";
import { NewTokenDialog } from "./new-token-dialog";
import { Row, Rows } from "./rows";

export function TokensSection({ summary: { user, own, tokens, refused }, onChanged }: CredentialProps): ReactNode {
  const [adding, setAdding] = useState(false);
  return (
    <Section
      title="Tokens"
      description={`A script that sends a token acts as ${own ? "you, with your" : "this user, with their"} default roles.`}
      actions={
        <Button
          size="sm"
          icon={<Plus />}
          disabledReason={user.disabled ? "A disabled user can have no tokens." : refused.makeToken}
          onClick={() => setAdding(true)}
        >
          New token
        </Button>
      }
    >
      <Rows label="Tokens">
        {tokens.map(({ id, name, subsystem, createdAt, expiresAt, lastUsedAt }) => {
          const title = name || "Unnamed token";
          const expired = expiresAt !== undefined && Date.parse(expiresAt) <= Date.now();
          return (
            <Row
              key={id}
              icon={<SquareTerminal />}
              title={<bdi>{title}</bdi>}
              badges={
                <>
                  {subsystem && <Badge>Only for {subsystem}</Badge>}
                  {expired && <Badge tone="warning">Expired</Badge>}
                </>
              }
              actions={
                <ConfirmedAction
                  label="Revoke"
                  aria-label={`Revoke ${title}`}
                  disabledReason={refused.shutOut}
                  question={`Revoke “${title}”?`}
                  consequence="Whatever uses this token is refused at its next request."
                  done="Token revoked"
                  act={() => request("DELETE", "/api/v1/console/credentials/token", { query: { user: user.key, id } })}
                  onDone={onChanged}
                />
              }
            >
              Made <LocalTime value={createdAt} precision="date" /> ·{" "}
              {lastUsedAt ? (
                <>
                  last used <LocalTime value={lastUsedAt} />
                </>
              ) : (
                "never used"
              )}{" "}
              ·{" "}
              {expiresAt ? (
                <>
                  {expired ? "expired" : "expires"} <LocalTime value={expiresAt} precision="date" />
                </>
              ) : (
                "never expires"
              )}
            </Row>
          );
        })}
        {tokens.length === 0 && (
          <Row icon={<SquareTerminal />} title="No tokens">
            Make one to use the API or the command line.
          </Row>
        )}
      </Rows>
      {adding && <NewTokenDialog user={user.key} onMade={onChanged} onClose={() => setAdding(false)} />}
    </Section>
  );
}
