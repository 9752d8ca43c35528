"use client";

import { Plus, SquareTerminal } from "lucide-react";
import { type ReactNode, useState } from "react";
import { request } from "@/components/api/request";
import { Button } from "@/components/ui/button";
import { Section } from "@/components/ui/card";
import type { CredentialProps } from "./credential-props";
import { NewTokenDialog } from "./new-token-dialog";
import { Row, Rows } from "./rows";
import { TokenRow } from "./token-row";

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
        {tokens.map((token) => (
          <TokenRow
            key={token.id}
            token={token}
            disabledReason={refused.shutOut}
            revoke={() =>
              request("DELETE", "/api/v1/console/credentials/token", { query: { user: user.key, id: token.id } })
            }
            onRevoked={onChanged}
          />
        ))}
        {tokens.length === 0 && (
          <Row icon={<SquareTerminal />} title="No tokens">
            Make one to use the API or the command line.
          </Row>
        )}
      </Rows>
      {adding && <NewTokenDialog holder={{ user: user.key }} onMade={onChanged} onClose={() => setAdding(false)} />}
    </Section>
  );
}
