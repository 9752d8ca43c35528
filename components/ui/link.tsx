import NextLink from "next/link";
import type { ComponentProps, ReactNode } from "react";

export type LinkProps = Omit<ComponentProps<"a">, "href"> & { href: string; scroll?: boolean; replace?: boolean };

/** Never prefetches: a prefetch of a closed page would be logged as a denial. In running text, add the class `link`. */
export function Link(props: LinkProps): ReactNode {
  return <NextLink prefetch={false} {...props} />;
}
