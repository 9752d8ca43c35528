"use client";

import { Check, ChevronsUpDown, LogOut, Monitor, Moon, Sun, UserRound } from "lucide-react";
import { DropdownMenu } from "radix-ui";
import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import { asRefusal } from "@/components/api/request";
import { signOut } from "@/components/sign-in/session";
import { leaveThen } from "@/components/ui/leave-guard";
import { MENU_ITEM_CLASSES, Menu, MenuItem, MenuSeparator } from "@/components/ui/menu";
import { parseTheme, THEME_COOKIE } from "./theme";

export interface SignedIn {
  readonly key: string;
  readonly name: string;
}

const THEMES = [
  { theme: "light", label: "Light", Icon: Sun },
  { theme: "dark", label: "Dark", Icon: Moon },
  { theme: "system", label: "System", Icon: Monitor },
];

const YEAR_IN_SECONDS = 365 * 24 * 60 * 60;

export function UserMenu({ user }: { user: SignedIn }): ReactNode {
  return (
    <Menu
      align="start"
      trigger={
        <button type="button" className="flex w-full items-center gap-2.5 rounded-md p-2 text-left hover:bg-pressed">
          <span
            aria-hidden
            className="grid size-7 shrink-0 place-items-center rounded-full bg-accent-soft font-semibold text-accent-ink text-xs uppercase"
          >
            {[...user.name][0]}
          </span>
          <span className="min-w-0 flex-1 leading-4">
            <span className="sr-only">Account menu: </span>
            <span className="block truncate font-medium text-[13px]">{user.name}</span>{" "}
            {user.key !== user.name && <span className="block truncate text-muted text-xs">{user.key}</span>}
          </span>
          <ChevronsUpDown aria-hidden className="size-3.5 text-muted" />
        </button>
      }
    >
      <MenuItem icon={<UserRound />} href="/account">
        Account and security
      </MenuItem>
      <MenuSeparator />
      <ThemeChoice />
      <MenuSeparator />
      <MenuItem
        icon={<LogOut />}
        onSelect={() => leaveThen(() => signOut().catch((error) => toast.error(asRefusal(error).message)))}
      >
        Sign out
      </MenuItem>
    </Menu>
  );
}

function ThemeChoice(): ReactNode {
  const [current, setCurrent] = useState(() => parseTheme(document.documentElement.dataset.theme));

  function choose(theme: string): void {
    setCurrent(parseTheme(theme));
    document.documentElement.dataset.theme = theme;
    // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API is missing on plain HTTP
    document.cookie = `${THEME_COOKIE}=${theme}; path=/; max-age=${YEAR_IN_SECONDS}; samesite=lax`;
  }

  return (
    <DropdownMenu.RadioGroup aria-label="Theme" value={current} onValueChange={choose}>
      {THEMES.map(({ theme, label, Icon }) => (
        <DropdownMenu.RadioItem key={theme} value={theme} className={MENU_ITEM_CLASSES}>
          <Icon aria-hidden />
          {label}
          {theme === current && <Check aria-hidden className="ml-auto text-accent-ink" />}
        </DropdownMenu.RadioItem>
      ))}
    </DropdownMenu.RadioGroup>
  );
}
